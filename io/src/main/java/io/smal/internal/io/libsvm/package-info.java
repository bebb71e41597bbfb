/** The LIBSVM format. Not part of the API. */
package io.smal.internal.io.libsvm;
