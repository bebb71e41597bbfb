/** The epochs of dual coordinate ascent. Not part of the API. */
package io.smal.internal.strategy.dual;
