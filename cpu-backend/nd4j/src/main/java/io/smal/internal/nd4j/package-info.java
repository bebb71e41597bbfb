/**
 * The backend on ND4J. Not part of the API.
 *
 * <p>ND4J holds the arrays, and its OpenBLAS is called on their memory directly: in this version,
 * ND4J's own wrappers of syrk and of a transposed gemv give wrong answers.
 */
package io.smal.internal.nd4j;
