// The kernels of kernel learning, between pairs of points.

// So many sources share each load of a point. Their terms are also summed before compensation.
#define SOURCES_AT_ONCE 8

// (1 + x)^degree, by repeated squaring.
__device__ double shiftedPower(double x, Index degree) {
  Index bit = 1;
  while (2 * bit <= degree) bit *= 2;
  double power = 1;
  for (; bit > 0; bit /= 2) power = degree & bit ? power * power * (1 + x) : power * power;
  return power;
}

// sums[i] = sum factors[k] K(sources[k], i), where the points are a matrix's columns. The kernel is
// polynomial if the degree is positive, and otherwise Gaussian.
KERNEL kernelSums(Dense points, Index degree, double gamma, Index count, const int* sources,
                  const double* factors, double* sums) {
  ACROSS_GRID(i, points.columns) {
    double high = 0;
    double low = 0;
    for (Index first = 0; first < count; first += SOURCES_AT_ONCE) {
      int source[SOURCES_AT_ONCE];
      double inner[SOURCES_AT_ONCE];
      for (int s = 0; s < SOURCES_AT_ONCE; s++) {
        source[s] = sources[first + s < count ? first + s : first];
        inner[s] = 0;
      }
      for (Index feature = 0; feature < points.rows; feature++) {
        const double* row = (const double*)points.entries + feature * points.stride;
        const double x = row[i];
        for (int s = 0; s < SOURCES_AT_ONCE; s++) {
          const double z = row[source[s]];
          inner[s] += degree > 0 ? x * z : (x - z) * (x - z);
        }
      }
      double run = 0;
      for (int s = 0; s < SOURCES_AT_ONCE; s++) {
        if (first + s >= count) continue;
        run += factors[first + s] *
               (degree > 0 ? shiftedPower(inner[s], degree) : exp(-gamma * inner[s]));
      }
      // Knuth's two-sum.
      const double sum = high + run;
      const double taken = sum - high;
      low += (high - (sum - taken)) + (run - taken);
      high = sum;
    }
    sums[i] = high + low;
  }
}
