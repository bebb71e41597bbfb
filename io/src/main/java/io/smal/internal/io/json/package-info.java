/** JSON values that know their place in a file. Not part of the API. */
package io.smal.internal.io.json;
