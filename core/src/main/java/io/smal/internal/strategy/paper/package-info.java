/** The paper's schedules. Not part of the API. */
package io.smal.internal.strategy.paper;
