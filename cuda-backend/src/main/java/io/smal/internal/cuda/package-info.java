/**
 * The backend for NVIDIA GPUs, found through {@link java.util.ServiceLoader}. Not part of the API.
 */
package io.smal.internal.cuda;
