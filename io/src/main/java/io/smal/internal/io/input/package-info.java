/** Opening a file, a folder or a stream, and unpacking it. Not part of the API. */
package io.smal.internal.io.input;
