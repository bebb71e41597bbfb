/** The epoch loop, its schedules, and what surrounds them. Not part of the API. */
package io.smal.internal.solver;
