// The passes over a sparse matrix.

// Writes the entries of a vector that are not zero.
KERNEL scatter(Index count, const int* places, const double* values, double* vector) {
  ACROSS_GRID(k, count) vector[places[k]] = values[k];
}

// Compressed sparse rows. A team takes a row of up to `longest` entries. The longer rows are listed,
// and each gets a whole block.
struct Sparse {
  const int* starts;
  int* indices;
  double* values;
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

// Returns a column's place in an increasing list, or -1. A null list holds every column.
__device__ int placeOf(int column, Index count, const int* columns) {
  if (!columns) return column;
  Index low = 0;
  for (Index high = count; low < high;) {
    const Index middle = (low + high) / 2;
    if (columns[middle] < column) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < count && columns[low] == column ? low : -1;
}

// Fills a matrix whose starts are known with some rows and columns of another. Each lane of a team
// takes a run of the row, and writes after the entries that the lanes before it keep.
KERNEL sparseGather(Sparse source, Index lanes, const int* rows, Index count, const int* columns,
                    Sparse target) {
  ACROSS_TEAMS(i, target.rows, lanes) {
    const Index row = i >= target.rows ? -1 : rows ? rows[i] : i;
    const Index start = row < 0 ? 0 : source.starts[row];
    const Index length = row < 0 ? 0 : source.starts[row + 1] - start;
    const Index from = start + length * laneOf(lanes) / lanes;
    const Index to = start + length * (laneOf(lanes) + 1) / lanes;
    Index kept = 0;
    for (Index k = from; k < to; k++) kept += placeOf(source.indices[k], count, columns) >= 0;
    Index at = (Index)teamPrefix(kept, lanes);
    for (Index k = from; k < to; k++) {
      const int place = placeOf(source.indices[k], count, columns);
      if (place < 0) continue;
      target.indices[target.starts[i] + at] = place;
      target.values[target.starts[i] + at++] = source.values[k];
    }
  }
}

// Transposing is a counting sort, with a block for each slab of `height` rows and a cursor for each
// slab and column. This walks rows [from, to) of every slab: once to count, and once to place.
KERNEL walkSlabs(Sparse matrix, Index height, Index from, Index to, Index placing, int* cursors,
                 Sparse transpose) {
  int* own = cursors + blockIdx.x * transpose.rows;
  const Index first = blockIdx.x * height;
  for (Index i = first + from; i < first + to && i < matrix.rows; i++) {
    const Index start = matrix.starts[i];
    ACROSS_BLOCK(k, matrix.starts[i + 1] - start) {
      const int at = own[matrix.indices[start + k]]++;
      if (!placing) continue;
      transpose.indices[at] = i;
      transpose.values[at] = matrix.values[start + k];
    }
    __syncthreads();  // The next row may reach the same cursor from another thread.
  }
}

// Turns each slab's count of a column into the place where its entries begin.
KERNEL startSlabs(Index slabs, int* cursors, Sparse transpose) {
  ACROSS_GRID(j, transpose.rows) {
    int at = transpose.starts[j];
    for (Index slab = 0; slab < slabs; slab++) {
      const int count = cursors[slab * transpose.rows + j];
      cursors[slab * transpose.rows + j] = at;
      at += count;
    }
  }
}

// A Gram matrix is formed a batch of rows at a time, in three steps. With B the given columns, the
// first writes columns first, first + 1, ... of diag(w) [B 1] into dense zeros, one to a layer.
KERNEL spreadColumns(Sparse transpose, Index rows, const double* weights, Index order,
                     const int* columns, Index first, double* spread) {
  const Index a = first + blockIdx.y;
  if (a == order) {
    ACROSS_GRID(i, rows) spread[i * gridDim.y + blockIdx.y] = weights[i];
    return;
  }
  const Index start = transpose.starts[columns[a]];
  ACROSS_GRID(k, transpose.starts[columns[a] + 1] - start) {
    const Index i = transpose.indices[start + k];
    spread[i * gridDim.y + blockIdx.y] = weights[i] * transpose.values[start + k];
  }
}

// The second multiplies them by short pieces of B's columns. `ends` has the two ends of each piece.
KERNEL multiplyPieces(Sparse transpose, Index pieces, const int* ends, Index batch,
                      const double* spread, double* partials) {
  ACROSS_GRID(item, pieces * batch) {
    const Index piece = item / batch;
    const double* column = spread + item % batch;
    double sum = 0;
    for (Index k = ends[2 * piece]; k < ends[2 * piece + 1]; k++) {
      sum += transpose.values[k] * column[transpose.indices[k] * batch];
    }
    partials[item] = sum;
  }
}

// The third adds up the pieces of each of so many columns, into the batch's rows.
KERNEL addPieces(Index columns, const int* firstPieces, Index batch, const double* partials,
                 Index stride, double* gram) {
  ACROSS_GRID(item, columns * batch) {
    const Index b = item / batch;
    const Index a = item % batch;
    double sum = 0;
    for (Index piece = firstPieces[b]; piece < firstPieces[b + 1]; piece++) {
      sum += partials[piece * batch + a];
    }
    gram[a * stride + b] = sum;
  }
}
