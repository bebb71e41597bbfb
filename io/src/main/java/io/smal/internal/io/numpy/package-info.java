/** NumPy's arrays and archives, and SciPy's sparse matrices. Not part of the API. */
package io.smal.internal.io.numpy;
