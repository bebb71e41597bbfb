/** Dense and sparse matrices, stored by row. */
package io.smal.matrix;
