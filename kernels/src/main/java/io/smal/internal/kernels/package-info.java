/** The CUDA C sources. Not part of the API. */
package io.smal.internal.kernels;
