/** The Matrix Market format. Not part of the API. */
package io.smal.internal.io.mtx;
