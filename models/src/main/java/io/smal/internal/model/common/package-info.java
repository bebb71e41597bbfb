/**
 * Checks of arguments, the spelling of numbers and small operations on arrays. Not part of the API.
 */
package io.smal.internal.model.common;
