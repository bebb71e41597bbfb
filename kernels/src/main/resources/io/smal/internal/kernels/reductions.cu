// How work is shared among threads, and how their results are combined.
//
// Every sum is taken in double and in an order that the launch's shape fixes. There are no atomics,
// so results repeat bit for bit. A sum over a grid has two stages: each block writes a partial sum,
// and a later kernel adds them.
//
// A block has a power of two of threads, at most MOST_THREADS. Kernels loop over their work, so any
// number of blocks serves. Each argument and each field of a struct is eight bytes wide.

typedef long long Index;

#define MOST_THREADS 256
#define MOST_SUMS 5
#define KERNEL extern "C" __global__ void __launch_bounds__(MOST_THREADS)

// Gives each i below the count to one thread of the grid, or of the block.
#define ACROSS_GRID(i, count)                                           \
  for (Index i = (Index)blockIdx.x * blockDim.x + threadIdx.x; i < (count); \
       i += (Index)gridDim.x * blockDim.x)
#define ACROSS_BLOCK(i, count) for (Index i = threadIdx.x; i < (count); i += blockDim.x)

// Gives each i to a team of neighbouring threads. A block's teams go round together, so that the
// body may hold a barrier. In the last round i can therefore pass the count: the body must check.
#define ACROSS_TEAMS(i, count, lanes)                                                  \
  for (Index i = ((Index)blockIdx.x * blockDim.x + threadIdx.x) / (lanes);             \
       i - threadIdx.x / (lanes) < (count); i += (Index)gridDim.x * blockDim.x / (lanes))

__shared__ double scratch[MOST_SUMS][MOST_THREADS];

// This thread's place in its team, whose size is a power of two.
__device__ int laneOf(Index lanes) { return threadIdx.x & (lanes - 1); }

struct Add {
  __device__ double operator()(double a, double b) const { return a + b; }
};

struct Larger {
  __device__ double operator()(double a, double b) const { return fmax(a, b); }
};

// Replaces each value by its combination over the team. The whole block must call this together.
template <int N, class Combine>
__device__ void reduce(double (&values)[N], Index lanes, Combine combine) {
  static_assert(N <= MOST_SUMS, "scratch is too small");
  if (lanes == 1) return;
  const int self = threadIdx.x;
  const int lane = laneOf(lanes);
  for (int k = 0; k < N; k++) scratch[k][self] = values[k];
  __syncthreads();
  for (int half = lanes / 2; half > 0; half /= 2) {
    if (lane < half) {
      for (int k = 0; k < N; k++) {
        scratch[k][self] = combine(scratch[k][self], scratch[k][self + half]);
      }
    }
    __syncthreads();
  }
  for (int k = 0; k < N; k++) values[k] = scratch[k][self - lane];
  __syncthreads();
}

__device__ double teamSum(double value, Index lanes) {
  double values[1] = {value};
  reduce(values, lanes, Add());
  return values[0];
}

// Returns the sum over the lanes before this one. The whole block must call this together.
__device__ double teamPrefix(double value, Index lanes) {
  scratch[0][threadIdx.x] = value;
  __syncthreads();
  double sum = 0;
  for (int before = laneOf(lanes); before > 0; before--) sum += scratch[0][threadIdx.x - before];
  __syncthreads();
  return sum;
}

__device__ double blockSum(double value) { return teamSum(value, blockDim.x); }

// The first stage of a sum over the grid.
__device__ void writePartial(double value, double* partials) {
  value = blockSum(value);
  if (threadIdx.x == 0) partials[blockIdx.x] = value;
}

// The second stage, which every block that needs the sum takes for itself.
__device__ double total(const double* partials, Index count) {
  double sum = 0;
  ACROSS_BLOCK(i, count) sum += partials[i];
  return blockSum(sum);
}

// Unlike fmin and fmax this keeps a NaN, so that the solver sees a step that has overflowed.
__device__ double clip(double value, double lower, double upper) {
  return value < lower ? lower : value > upper ? upper : value;
}

__device__ double positivePart(double value) { return value < 0 ? 0 : value; }
