// The passes over a dense matrix that cuBLAS does not offer.

// Stored by row, as floats if single and else as doubles. Rows of floats are padded with zeros to a
// stride that is a multiple of four.
struct Dense {
  const void* entries;
  Index single;
  Index rows;
  Index columns;
  Index stride;
};

__device__ double entry(const Dense& matrix, Index row, Index column) {
  const Index at = row * matrix.stride + column;
  return matrix.single ? ((const float*)matrix.entries)[at] : ((const double*)matrix.entries)[at];
}

// The alignment makes this one load of 16 bytes.
struct alignas(16) FourFloats {
  float at[4];
};

__device__ Index foursOf(const Dense& matrix) { return (matrix.columns + 3) / 4; }

// Reads a row's four entries from a column that is a multiple of four. Those past its end are zero.
__device__ void readFour(const Dense& matrix, Index row, Index column, double (&four)[4]) {
  if (matrix.single) {
    const FourFloats floats = ((const FourFloats*)matrix.entries)[(row * matrix.stride + column) / 4];
    for (int c = 0; c < 4; c++) four[c] = floats.at[c];
  } else {
    const double* doubles = (const double*)matrix.entries + row * matrix.stride;
    for (int c = 0; c < 4; c++) four[c] = column + c < matrix.columns ? doubles[column + c] : 0;
  }
}

// z = M x, with a team for each row.
KERNEL denseProduct(Dense matrix, Index lanes, const double* x, double* z) {
  ACROSS_TEAMS(i, matrix.rows, lanes) {
    const Index end = i < matrix.rows ? matrix.columns : 0;
    double sum = 0;
    for (Index j = 4 * laneOf(lanes); j < end; j += 4 * lanes) {
      double four[4];
      readFour(matrix, i, j, four);
      for (int c = 0; c < 4; c++) sum += four[c] * (j + c < end ? x[j + c] : 0);
    }
    sum = teamSum(sum, lanes);
    if (i < matrix.rows && laneOf(lanes) == 0) z[i] = sum;
  }
}

// The first stage of M' u, with a thread for four columns of a slab. Slab s holds rows s, s + slabs,
// and so on: neighbouring threads then read neighbouring entries, however narrow M is.
KERNEL denseTransposed(Dense matrix, Index slabs, const double* u, double* partials) {
  ACROSS_GRID(item, slabs * foursOf(matrix)) {
    const Index slab = item / foursOf(matrix);
    const Index j = 4 * (item % foursOf(matrix));
    double sum[4] = {};
    for (Index i = slab; i < matrix.rows; i += slabs) {
      if (u[i] == 0) continue;
      double four[4];
      readFour(matrix, i, j, four);
      for (int c = 0; c < 4; c++) sum[c] += u[i] * four[c];
    }
    for (int c = 0; c < 4; c++) {
      if (j + c < matrix.columns) partials[slab * matrix.columns + j + c] = sum[c];
    }
  }
}

// The first stage of sum w (m - shift) and sum w (m - shift)^2 for each column, in the same slabs.
KERNEL denseMoments(Dense matrix, Index slabs, const double* weights, const double* shift,
                    double* sums, double* squares) {
  ACROSS_GRID(item, slabs * foursOf(matrix)) {
    const Index slab = item / foursOf(matrix);
    const Index j = 4 * (item % foursOf(matrix));
    double origin[4];
    for (int c = 0; c < 4; c++) origin[c] = j + c < matrix.columns ? shift[j + c] : 0;
    double sum[4] = {};
    double square[4] = {};
    for (Index i = slab; i < matrix.rows; i += slabs) {
      if (weights[i] == 0) continue;
      double four[4];
      readFour(matrix, i, j, four);
      for (int c = 0; c < 4; c++) {
        const double centred = four[c] - origin[c];
        sum[c] += weights[i] * centred;
        square[c] += weights[i] * centred * centred;
      }
    }
    for (int c = 0; c < 4; c++) {
      if (j + c >= matrix.columns) continue;
      sums[slab * matrix.columns + j + c] = sum[c];
      squares[slab * matrix.columns + j + c] = square[c];
    }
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

// target[i, k] = factors[k] (source[rows[i], columns[k]] - shift[k]), in the target's precision. A
// null list stands for all the rows or columns, and null factors for an exact copy.
KERNEL denseGather(Dense source, const int* rows, const int* columns, const double* shift,
                   const double* factors, Dense target) {
  ACROSS_GRID(item, target.rows * target.stride) {
    const Index i = item / target.stride;
    const Index k = item % target.stride;
    double value = 0;
    if (k < target.columns) {
      value = entry(source, rows ? rows[i] : i, columns ? columns[k] : k);
      if (factors) value = factors[k] * (value - shift[k]);
    }
    if (target.single) {
      ((float*)target.entries)[item] = value;
    } else {
      ((double*)target.entries)[item] = value;
    }
  }
}
