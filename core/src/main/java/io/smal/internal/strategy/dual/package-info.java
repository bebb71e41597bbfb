/** The epochs of the methods for duals over a box. Not part of the API. */
package io.smal.internal.strategy.dual;
