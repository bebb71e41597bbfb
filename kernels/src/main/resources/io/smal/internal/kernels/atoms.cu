// The gradient u and the value of each smoothed atom. The formulas are those of the classes of the
// same names in io.smal.internal.atom.

enum Kind { INTERVAL, HUBER, LOGISTIC, BALLS, SIMPLEX, L1_BALL };
enum Smoothing { CENTRED, SQRT, SOFTPLUS };

// An Interval or Huber has its ends, Balls their groups and the size of a team, a Simplex its caps.
struct Shape {
  Index kind;
  Index smoothing;
  double lower;
  double upper;
  const int* starts;
  Index groups;
  Index lanes;
  const double* caps;
};

// weight atom(signs * (the product of its map) + offsets).
struct Term {
  Shape shape;
  Index function;
  Index map;
  Index rows;
  double weight;
  const double* signs;
  const double* offsets;
  const double* weights;
  const double* etaProfile;
  double* centre;
  double* u;
  double* smoothedPartials;
  double* movePartials;
};

// A term at one point: the argument z of each row, and its eta.
struct Rows {
  const Term& term;
  const double* product;
  double constant;
  double termEta;

  __device__ double z(Index i) const {
    return term.signs[i] * (product[i] + constant) + term.offsets[i];
  }
  __device__ double eta(Index i) const { return termEta * term.etaProfile[i]; }
};

// One thread's share of h_eta(z), and of the sum of eta |u - c|^2.
struct Values {
  double smoothed;
  double move;

  __device__ void addCentred(double weight, double u, double z, double centre, double eta) {
    const double distance = weight * eta * (u - centre) * (u - centre);
    smoothed += weight * u * z - distance / 2;
    move += distance;
  }
};

__device__ double sigmoid(double z) { return 1 / (1 + exp(-z)); }

__device__ double softplus(double z) { return positivePart(z) + log1p(exp(-fabs(z))); }

__device__ double intervalRow(const Rows& rows, Index i, Values& values) {
  const Term& term = rows.term;
  const double lower = term.shape.lower;
  const double upper = term.shape.upper;
  const double z = rows.z(i);
  const double eta = rows.eta(i);
  const double t = z / eta;
  if (term.shape.smoothing == CENTRED) {
    const double u = clip(term.centre[i] + t, lower, upper);
    values.addCentred(term.weights[i], u, z, term.centre[i], eta);
    return u;
  }
  const double LOG_2 = 0.6931471805599453;
  const bool root = term.shape.smoothing == SQRT;
  const double hinge = root ? (t + sqrt(1 + t * t) - 1) / 2 : softplus(t) - LOG_2;
  values.smoothed += term.weights[i] * (lower * z + (upper - lower) * eta * hinge);
  return lower + (upper - lower) * (root ? (1 + t / sqrt(1 + t * t)) / 2 : sigmoid(t));
}

__device__ double huberRow(const Rows& rows, Index i, Values& values) {
  const double z = rows.z(i);
  const double u = clip(z, rows.term.shape.lower, rows.term.shape.upper);
  values.smoothed += rows.term.weights[i] * u * (z - u / 2);
  return u;
}

__device__ double logisticRow(const Rows& rows, Index i, Values& values) {
  const double z = rows.z(i);
  values.smoothed += rows.term.weights[i] * softplus(z);
  return sigmoid(z);
}

// A team for each group: u = (c + z / eta) / divisor.
__device__ void smoothBalls(const Rows& rows, Values& values) {
  const Term& term = rows.term;
  const bool root = term.shape.smoothing == SQRT;
  const Index lanes = term.shape.lanes;
  ACROSS_TEAMS(group, term.shape.groups, lanes) {
    const Index from = group < term.shape.groups ? term.shape.starts[group] : 0;
    const Index to = group < term.shape.groups ? term.shape.starts[group + 1] : 0;
    double squares = 0;
    for (Index i = from + laneOf(lanes); i < to; i += lanes) {
      term.u[i] = (root ? 0 : term.centre[i]) + rows.z(i) / rows.eta(i);
      squares += term.u[i] * term.u[i];
    }
    squares = teamSum(squares, lanes);
    const double divisor = sqrt(root ? 1 + squares : squares < 1 ? 1 : squares);
    for (Index i = from + laneOf(lanes); i < to; i += lanes) {
      term.u[i] /= divisor;
      if (!root) values.addCentred(1, term.u[i], rows.z(i), term.centre[i], rows.eta(from));
      if (root && i == from) values.smoothed += rows.eta(from) * (divisor - 1);
    }
  }
}

__device__ double sizeOf(const Term& term, Index i) {
  return term.shape.kind == L1_BALL ? fabs(term.u[i]) : term.u[i];
}

// Solves sum clip(size - origin - t, 0, cap) = 1 for t: Newton steps inside a bracket. All threads
// hold the same sums, so they take the same branches.
__device__ double threshold(const Term& term, double origin) {
  const double* caps = term.shape.caps;
  const double LOWEST = -1.7976931348623157e308;
  double ends[2] = {LOWEST, LOWEST};
  ACROSS_BLOCK(i, term.rows) {
    ends[0] = fmax(ends[0], 2 * caps[i] - (sizeOf(term, i) - origin));
    ends[1] = fmax(ends[1], sizeOf(term, i) - origin);
  }
  reduce(ends, blockDim.x, Larger());
  double low = -ends[0];
  double high = ends[1];
  double t = low < 0 && 0 < high ? 0 : (low + high) / 2;
  while (low < t && t < high) {
    double massAndSlope[2] = {0, 0};
    ACROSS_BLOCK(i, term.rows) {
      const double share = sizeOf(term, i) - origin - t;
      massAndSlope[0] += clip(share, 0, caps[i]);
      massAndSlope[1] += 0 < share && share < caps[i];
    }
    reduce(massAndSlope, blockDim.x, Add());
    const double surplus = massAndSlope[0] - 1;
    const double next = t + surplus / massAndSlope[1];
    if (!(fabs(surplus) > 1e-15) || next == t) break;
    (surplus > 0 ? low : high) = t;
    t = low < next && next < high ? next : (low + high) / 2;
  }
  return t;
}

// One block projects all the rows, since its barrier is the only one that a launch can hold.
__device__ void smoothSimplex(const Rows& rows, Values& values) {
  const Term& term = rows.term;
  const bool absolute = term.shape.kind == L1_BALL;
  double mass = 0;
  ACROSS_BLOCK(i, term.rows) {
    term.u[i] = term.centre[i] + rows.z(i) / rows.eta(i);
    mass += fabs(term.u[i]);
  }
  if (!absolute || blockSum(mass) > 1) {
    // The second round removes the rounding error that a large threshold leaves in the sum.
    const double coarse = threshold(term, 0);
    const double fine = threshold(term, coarse);
    ACROSS_BLOCK(i, term.rows) {
      const double share = clip(sizeOf(term, i) - coarse - fine, 0, term.shape.caps[i]);
      term.u[i] = absolute ? copysign(share, term.u[i]) : share;
    }
  }
  ACROSS_BLOCK(i, term.rows) {
    values.addCentred(1, term.u[i], rows.z(i), term.centre[i], rows.eta(i));
  }
}

// Writes u, across the grid.
__device__ Values smoothAtom(const Rows& rows) {
  const Term& term = rows.term;
  Values values = {0, 0};
  switch (term.shape.kind) {
    case INTERVAL:
      ACROSS_GRID(i, term.rows) term.u[i] = intervalRow(rows, i, values);
      break;
    case HUBER:
      ACROSS_GRID(i, term.rows) term.u[i] = huberRow(rows, i, values);
      break;
    case LOGISTIC:
      ACROSS_GRID(i, term.rows) term.u[i] = logisticRow(rows, i, values);
      break;
    case BALLS:
      smoothBalls(rows, values);
      break;
    case SIMPLEX:
    case L1_BALL:
      if (blockIdx.x == 0) smoothSimplex(rows, values);
      break;
  }
  return values;
}
