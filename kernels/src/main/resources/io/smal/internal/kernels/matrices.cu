// The passes over a matrix that cuBLAS does not offer.

// Stored by row, as floats if single and else as doubles.
struct Dense {
  const void* entries;
  Index single;
  Index rows;
  Index columns;
};

__device__ double entry(const Dense& matrix, Index row, Index column) {
  const Index at = row * matrix.columns + column;
  return matrix.single ? ((const float*)matrix.entries)[at] : ((const double*)matrix.entries)[at];
}

// z = M x, with a team for each row.
KERNEL denseProduct(Dense matrix, Index lanes, const double* x, double* z) {
  ACROSS_TEAMS(i, matrix.rows, lanes) {
    const Index end = i < matrix.rows ? matrix.columns : 0;
    double sum = 0;
    for (Index j = laneOf(lanes); j < end; j += lanes) sum += entry(matrix, i, j) * x[j];
    sum = teamSum(sum, lanes);
    if (i < matrix.rows && laneOf(lanes) == 0) z[i] = sum;
  }
}

// The first stage of M' u. Slab s holds rows s, s + slabs, and so on: neighbouring threads then read
// neighbouring entries, however narrow M is.
KERNEL denseTransposed(Dense matrix, Index slabs, const double* u, double* partials) {
  ACROSS_GRID(item, slabs * matrix.columns) {
    const Index j = item % matrix.columns;
    double sum = 0;
    for (Index i = item / matrix.columns; i < matrix.rows; i += slabs) {
      if (u[i] != 0) sum += u[i] * entry(matrix, i, j);
    }
    partials[item] = sum;
  }
}

// The first stage of sum w (m - shift) and sum w (m - shift)^2 for each column, in the same slabs.
KERNEL denseMoments(Dense matrix, Index slabs, const double* weights, const double* shift,
                    double* sums, double* squares) {
  ACROSS_GRID(item, slabs * matrix.columns) {
    const Index j = item % matrix.columns;
    double sum = 0;
    double square = 0;
    for (Index i = item / matrix.columns; i < matrix.rows; i += slabs) {
      if (weights[i] == 0) continue;
      const double centred = entry(matrix, i, j) - shift[j];
      sum += weights[i] * centred;
      square += weights[i] * centred * centred;
    }
    sums[item] = sum;
    squares[item] = square;
  }
}

// The second stage, with a team for each column.
KERNEL addSlabs(Index slabs, Index columns, Index lanes, const double* partials, double* sums) {
  ACROSS_TEAMS(j, columns, lanes) {
    const Index end = j < columns ? slabs : 0;
    double sum = 0;
    for (Index slab = laneOf(lanes); slab < end; slab += lanes) sum += partials[slab * columns + j];
    sum = teamSum(sum, lanes);
    if (j < columns && laneOf(lanes) == 0) sums[j] = sum;
  }
}

// Writes a panel of sqrt(w) [B 1], where B is the given columns less their shift. The Gram matrix of
// all the panels holds B' diag(w) B, and B' w in its last row.
KERNEL densePanel(Dense matrix, Index height, const int* rows, const double* roots, Index order,
                  const int* columns, const double* shift, double* panel) {
  ACROSS_GRID(item, height * (order + 1)) {
    const Index r = item / (order + 1);
    const Index a = item % (order + 1);
    panel[item] = roots[r] * (a < order ? entry(matrix, rows[r], columns[a]) - shift[a] : 1);
  }
}

// Compressed sparse rows. A team takes a row of up to `longest` entries. The longer rows are listed,
// and each gets a whole block.
struct Sparse {
  const int* starts;
  const int* indices;
  const double* values;
  Index rows;
  Index lanes;
  Index longest;
  const int* longRows;
  Index longCount;
};

__device__ double sparseDot(const Sparse& matrix, Index from, Index to, Index lanes, Index squared,
                            const double* x) {
  double sum = 0;
  for (Index k = from + laneOf(lanes); k < to; k += lanes) {
    const double value = matrix.values[k];
    sum += (squared ? value * value : value) * x[matrix.indices[k]];
  }
  return teamSum(sum, lanes);
}

__device__ void multiplySparse(const Sparse& matrix, Index squared, const double* x, double* z) {
  ACROSS_TEAMS(i, matrix.rows, matrix.lanes) {
    const bool mine = i < matrix.rows && matrix.starts[i + 1] - matrix.starts[i] <= matrix.longest;
    const Index from = mine ? matrix.starts[i] : 0;
    const Index to = mine ? matrix.starts[i + 1] : 0;
    const double sum = sparseDot(matrix, from, to, matrix.lanes, squared, x);
    if (mine && laneOf(matrix.lanes) == 0) z[i] = sum;
  }
  for (Index k = blockIdx.x; k < matrix.longCount; k += gridDim.x) {
    const Index i = matrix.longRows[k];
    const double sum =
        sparseDot(matrix, matrix.starts[i], matrix.starts[i + 1], blockDim.x, squared, x);
    if (threadIdx.x == 0) z[i] = sum;
  }
}

// z = M x, or the same with each entry of M squared.
KERNEL sparseProduct(Sparse matrix, Index squared, const double* x, double* z) {
  multiplySparse(matrix, squared, x, z);
}

struct Product {
  Sparse matrix;
  const double* x;
  double* z;
};

// Many products in one launch: blockIdx.y picks one.
KERNEL sparseProducts(const Product* products) {
  const Product product = products[blockIdx.y];
  multiplySparse(product.matrix, false, product.x, product.z);
}

// The lower triangle of B' diag(w) B, and B' w below it, in rows of order + 1 that start as zeros.
// B is the given columns, and `places` holds each column's place in B, or the order if it has none.
// A block owns row a, and adds to it each row of M that has an entry in B's column a.
KERNEL sparseGram(Sparse matrix, Sparse transpose, const double* weights, Index order,
                  const int* columns, const int* places, double* gram) {
  for (Index a = blockIdx.x; a < order; a += gridDim.x) {
    double sum = 0;
    for (Index k = transpose.starts[columns[a]]; k < transpose.starts[columns[a] + 1]; k++) {
      const Index i = transpose.indices[k];
      if (weights[i] == 0) continue;
      const double weighted = weights[i] * transpose.values[k];
      const Index start = matrix.starts[i];
      sum += weighted;
      ACROSS_BLOCK(l, matrix.starts[i + 1] - start) {
        const Index b = places[matrix.indices[start + l]];
        if (b <= a) gram[a * (order + 1) + b] += weighted * matrix.values[start + l];
      }
      __syncthreads();  // The next row may reach the same cell from another thread.
    }
    if (threadIdx.x == 0) gram[order * (order + 1) + a] = sum;
  }
}
