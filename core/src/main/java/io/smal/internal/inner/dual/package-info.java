/** Methods for duals that are quadratics over a box. Not part of the API. */
package io.smal.internal.inner.dual;
