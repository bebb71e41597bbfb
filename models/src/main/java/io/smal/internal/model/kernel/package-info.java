/** Multiple kernel learning: its solver, its bound and its scores. Not part of the API. */
package io.smal.internal.model.kernel;
