// Symmetric matrices. On the device each is the lower triangle of a square, stored by row.

// Copies rows [from, to) of a triangle to or from their packed form, in which row i has i + 1 cells.
KERNEL moveTriangle(Index from, Index to, Index stride, Index packing, double* square,
                    double* packed) {
  ACROSS_GRID(item, (to - from) * to) {
    const Index i = from + item / to;
    const Index j = item % to;
    if (j > i) continue;
    double& cell = packed[(i * (i + 1) - from * (from + 1)) / 2 + j];
    if (packing) {
      cell = square[i * stride + j];
    } else {
      square[i * stride + j] = cell;
    }
  }
}

// The Cholesky factor of a small triangle, by one block. A pivot that is not positive becomes NaN.
KERNEL factorBlock(Index order, Index stride, double* lower) {
  for (int k = 0; k < order; k++) {
    double* corner = lower + k * stride + k;
    const int rest = order - k - 1;
    const double root = sqrt(*corner > 0 ? *corner : -1.0);
    ACROSS_BLOCK(i, rest) corner[(i + 1) * stride] /= root;
    __syncthreads();
    if (threadIdx.x == 0) *corner = root;
    for (int item = threadIdx.x; item < rest * rest; item += blockDim.x) {
      const int i = 1 + item / rest;
      const int j = 1 + item % rest;
      if (j <= i) corner[i * stride + j] -= corner[i * stride] * corner[j * stride];
    }
    __syncthreads();
  }
}
