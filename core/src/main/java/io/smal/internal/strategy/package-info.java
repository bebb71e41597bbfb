/** One solve from start to end, put together from the sub-packages. Not part of the API. */
package io.smal.internal.strategy;
