// Picks the entries of products that matter, as io.smal.internal.backend.Screen defines them, so that
// only those travel. One launch serves many products: blockIdx.y picks one.

// Each round of the search for a threshold cuts its range into so many parts.
#define PARTS 4

// Its scores are over the level. At a level of zero they are infinite or NaN, and all are kept.
struct Screened {
  const double* product;
  double* scores;
  Index length;
  const double* weights;
  const int* starts;
  const int* members;
  Index groups;
  double level;
  Index best;
};

KERNEL scoreEntries(const Screened* all) {
  const Screened own = all[blockIdx.y];
  ACROSS_GRID(j, own.length) own.scores[j] = fabs(own.weights[j] * own.product[j]) / own.level;
}

// Gives each member the length of its group, which is small enough for one thread.
KERNEL scoreGroups(const Screened* all) {
  const Screened own = all[blockIdx.y];
  ACROSS_GRID(group, own.groups) {
    double squares = 0;
    for (Index k = own.starts[group]; k < own.starts[group + 1]; k++) {
      squares += own.scores[own.members[k]] * own.scores[own.members[k]];
    }
    for (Index k = own.starts[group]; k < own.starts[group + 1]; k++) {
      own.scores[own.members[k]] = sqrt(squares);
    }
  }
}

__device__ bool isKept(double score, double threshold) { return !(score <= threshold); }

// One block finds the highest threshold that keeps the best, or else zero, and counts what it keeps.
// The thresholds are the multiples of 1 / steps up to 1, and the steps are a power of PARTS.
KERNEL findThresholds(const Screened* all, Index steps, double* thresholds, double* counts) {
  const Screened own = all[blockIdx.y];
  double low = 0;
  double count = 0;
  for (Index parts = PARTS; parts <= steps && low < 1; parts *= PARTS) {
    double kept[PARTS + 1] = {};
    ACROSS_BLOCK(j, own.length) {
      for (int k = 0; k <= PARTS; k++) kept[k] += isKept(own.scores[j], low + (double)k / parts);
    }
    reduce(kept, blockDim.x, Add());
    int part = PARTS;
    while (part > 0 && kept[part] < own.best) part--;
    low += (double)part / parts;
    count = kept[part];
  }
  if (threadIdx.x == 0) {
    thresholds[blockIdx.y] = low;
    counts[blockIdx.y] = count;
  }
}

// One block lists what is kept, after the lists of the products before. Each thread takes a run.
KERNEL listKept(const Screened* all, const double* thresholds, const double* counts, int* places,
                double* values) {
  const Screened own = all[blockIdx.y];
  const double threshold = thresholds[blockIdx.y];
  const Index from = own.length * threadIdx.x / blockDim.x;
  const Index to = own.length * (threadIdx.x + 1) / blockDim.x;
  Index kept = 0;
  for (Index j = from; j < to; j++) kept += isKept(own.scores[j], threshold);
  Index at = (Index)total(counts, blockIdx.y);
  at += (Index)teamPrefix(kept, blockDim.x);
  for (Index j = from; j < to; j++) {
    if (!isKept(own.scores[j], threshold)) continue;
    places[at] = j;
    values[at++] = own.product[j];
  }
}
