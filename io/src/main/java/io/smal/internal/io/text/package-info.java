/** Splitting text into rows and cells, and reading its numbers. Not part of the API. */
package io.smal.internal.io.text;
