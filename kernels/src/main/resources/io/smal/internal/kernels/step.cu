// One step of the accelerated gradient method, as io.smal.internal.backend.Stepper defines it.
//
// In order: advance, scaleInputs, product = M input, smoothTerms, findMultipliers, weighRows,
// transposed = M' weighted, gatherGradient, finishTrial. One launch serves every map or every term,
// which blockIdx.y then picks.

// The iterate, the extrapolated point, the gradient there, and the estimate of the gradient at x.
struct State {
  double* x;
  double* y;
  double* g;
  double* e;
};

// (M - 1 shift') (scales * y) + y[intercept], which several terms may share.
// A map is plain if it has neither shift nor intercept, and then needs no sums.
struct LinearMap {
  Index rows;
  Index columns;
  Index intercept;
  Index plain;
  const double* scales;
  const double* shift;
  double* input;
  const double* product;
  double* weighted;
  const double* transposed;
  double* shiftPartials;
  double* weightedPartials;
};

// The sizes of the problem, and the blocks of a launch across its variables and across its rows.
struct Layout {
  const LinearMap* maps;
  const Term* terms;
  Index mapCount;
  Index termCount;
  Index functions;
  Index variables;
  Index variableBlocks;
  Index rowBlocks;
};

enum Scalar { STEP, BEND, GRADIENT_CHANGE, SECANT, UPHILL, MOVE };

// x+ = project(y - g / (lipschitz D)), and y+ = x+ + momentum (x+ - x).
KERNEL advance(Index variables, State state, const double* metric, const double* lower,
               const double* upper, double lipschitz, double momentum, State next) {
  ACROSS_GRID(j, variables) {
    const double x = clip(state.y[j] - state.g[j] / (lipschitz * metric[j]), lower[j], upper[j]);
    next.x[j] = x;
    next.y[j] = x + momentum * (x - state.x[j]);
  }
}

// For each map, input = scales * point, and the first stage of <shift, input>.
KERNEL scaleInputs(Layout layout, const double* point) {
  const LinearMap map = layout.maps[blockIdx.y];
  double shifted = 0;
  ACROSS_GRID(j, map.columns) {
    const double input = map.scales[j] * point[j];
    map.input[j] = input;
    if (!map.plain) shifted += map.shift[j] * input;
  }
  if (!map.plain) writePartial(shifted, map.shiftPartials);
}

// For each term, u and the first stage of its values.
KERNEL smoothTerms(Layout layout, const double* point, const double* eta) {
  const Term term = layout.terms[blockIdx.y];
  const LinearMap& map = layout.maps[term.map];
  const double shifted = map.plain ? 0 : total(map.shiftPartials, layout.variableBlocks);
  const double intercept = map.intercept < 0 ? 0 : point[map.intercept];
  const Rows rows = {term, map.product, intercept - shifted, eta[blockIdx.y]};
  const Values values = smoothAtom(rows);
  writePartial(values.smoothed, term.smoothedPartials);
  writePartial(values.move, term.movePartials);
}

// For each function, mu = max(0, lambda + rho (value - limit)), and how far its duals would move.
KERNEL findMultipliers(Layout layout, const double* limits, const double* lambda, const double* rho,
                       double* mu, double* moves) {
  for (Index k = blockIdx.x; k < layout.functions; k += gridDim.x) {
    double valueAndMove[2] = {0, 0};
    bool hasTerms = false;
    for (Index t = 0; t < layout.termCount; t++) {
      const Term& term = layout.terms[t];
      if (term.function != k) continue;
      hasTerms = true;
      ACROSS_BLOCK(block, layout.rowBlocks) {
        valueAndMove[0] += term.weight * term.smoothedPartials[block];
        valueAndMove[1] += term.weight * term.movePartials[block];
      }
    }
    reduce(valueAndMove, blockDim.x, Add());
    if (threadIdx.x == 0) {
      const bool constraint = k > 0 && hasTerms;
      mu[k] = constraint ? positivePart(lambda[k] + rho[k] * (valueAndMove[0] - limits[k])) : 1;
      const double change = constraint ? (mu[k] - lambda[k]) * (mu[k] - lambda[k]) / rho[k] : 0;
      moves[k] = mu[k] * valueAndMove[1] + change;
    }
  }
}

// For each map, weighted = the sum over its terms of mu weight signs * weights * u, and the first
// stage of its total.
KERNEL weighRows(Layout layout, const double* mu) {
  const LinearMap map = layout.maps[blockIdx.y];
  double sum = 0;
  ACROSS_GRID(i, map.rows) {
    double weighted = 0;
    for (Index t = 0; t < layout.termCount; t++) {
      const Term& term = layout.terms[t];
      if (term.map != blockIdx.y) continue;
      weighted += mu[term.function] * term.weight * term.signs[i] * term.weights[i] * term.u[i];
    }
    map.weighted[i] = weighted;
    sum += weighted;
  }
  if (!map.plain) writePartial(sum, map.weightedPartials);
}

// g+ = the sum of the maps' transposes, e+, and the first stage of the trial's scalars. A variable
// belongs to the same thread in every loop, so no barrier stands between them.
KERNEL gatherGradient(Layout layout, State state, const double* metric, double momentum, State next,
                      double* partials) {
  ACROSS_GRID(j, layout.variables) next.g[j] = 0;
  for (Index m = 0; m < layout.mapCount; m++) {
    const LinearMap map = layout.maps[m];
    const double sum = map.plain ? 0 : total(map.weightedPartials, layout.rowBlocks);
    ACROSS_GRID(j, layout.variables) {
      if (j < map.columns) {
        next.g[j] += map.scales[j] * (map.transposed[j] - (map.plain ? 0 : map.shift[j] * sum));
      }
      if (j == map.intercept) next.g[j] += sum;
    }
  }
  double sums[MOVE] = {0, 0, 0, 0, 0};
  ACROSS_GRID(j, layout.variables) {
    // Without momentum, e is not read: an epoch begins so, and must forget an e that overflowed.
    const double e = (next.g[j] + (momentum == 0 ? 0 : momentum * state.e[j])) / (1 + momentum);
    const double step = next.x[j] - state.y[j];
    const double change = next.g[j] - state.g[j];
    next.e[j] = e;
    sums[STEP] += metric[j] * step * step;
    sums[BEND] += (e - state.g[j]) * step;
    sums[GRADIENT_CHANGE] += change * change / metric[j];
    sums[SECANT] += change * (next.y[j] - state.y[j]);
    sums[UPHILL] -= metric[j] * step * (next.x[j] - state.x[j]);
  }
  reduce(sums, blockDim.x, Add());
  if (threadIdx.x == 0) {
    for (int k = 0; k < MOVE; k++) partials[k * layout.variableBlocks + blockIdx.x] = sums[k];
  }
}

// The six scalars that reach the host, with a block for each.
KERNEL finishTrial(Layout layout, const double* partials, const double* moves, double* trial) {
  const Index k = blockIdx.x;
  const double sum = k == MOVE ? total(moves, layout.functions)
                               : total(partials + k * layout.variableBlocks, layout.variableBlocks);
  if (threadIdx.x == 0) trial[k] = sum;
}

// y = x, with which an epoch begins.
KERNEL dropMomentum(Index variables, State state) {
  ACROSS_GRID(j, variables) state.y[j] = state.x[j];
}

// c = u for the flagged terms.
KERNEL moveCentres(Layout layout, const int* flags) {
  const Term term = layout.terms[blockIdx.y];
  if (flags[blockIdx.y]) ACROSS_GRID(i, term.rows) term.centre[i] = term.u[i];
}
