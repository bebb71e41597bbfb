/** Terms at work: local, as a Gram matrix, or remote. Not part of the API. */
package io.smal.internal.evaluate;
