/** What the caller asks of a solve, and the count of its work. Not part of the API. */
package io.smal.internal.strategy.control;
