/** The terms, operators and matrices of problem files. Not part of the API. */
package io.smal.internal.io.problem;
