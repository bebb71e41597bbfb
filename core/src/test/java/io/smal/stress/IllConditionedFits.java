package io.smal.stress;

import io.smal.Loss;
import io.smal.Measure;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Small fits whose numbers strain floating point. */
final class IllConditionedFits {
  private static final double HUGE = 999_999_999;

  /** Beyond this, smal may take columns as exactly dependent, and the oracle would not. */
  private static final double WORST_CONDITION = 1e13;

  private static final double WORST_OWED_LEAST_SQUARES = 1e8;
  private static final double WORST_ORDINARY = 1e3;

  private IllConditionedFits() {}

  static Instance polynomial(Draw draw) {
    return conditioned(draw, n -> Designs.polynomial(draw, n), 0);
  }

  static Instance nearTwins(Draw draw) {
    return conditioned(draw, n -> Designs.nearTwins(draw, n, draw.integer(2, 6)), 0);
  }

  static Instance singularValues(Draw draw) {
    return conditioned(draw, n -> Designs.singularValues(draw, n, draw.integer(2, 7)), 0);
  }

  static Instance offsets(Draw draw) {
    double offset = draw.chance(0.5) ? draw.powerOfTen(2, 10) : 0;
    boolean ofFeatures = offset == 0 || draw.chance(0.5);
    int p = draw.integer(1, 5);
    return conditioned(
        draw, n -> ofFeatures ? Designs.offsets(draw, n, p) : Designs.ordinary(draw, n, p), offset);
  }

  /** The response's offset is in units of its noise. */
  private static Instance conditioned(Draw draw, IntFunction<double[][]> design, double offset) {
    boolean intercept = draw.chance(0.8);
    double[][] x;
    double condition;
    do {
      x = design.apply(draw.integer(12, 50));
      condition = Conditioning.of(x, intercept);
    } while (!(condition <= WORST_CONDITION));
    Loss loss = draw.chance(0.5) ? Loss.SQUARED : draw.pick(Loss.values());
    Data data = Data.draw(draw, loss, x, intercept, draw.powerOfTen(-3, 3), Storage.exact(draw));
    double shift = loss.classifies() ? 0 : offset;
    Arrays.setAll(data.y(), i -> data.y()[i] + shift * data.unit());
    Fit fit = new Fit(draw, data);
    fit.note("condition %.1e, response offset %.1e", condition, shift);
    regularizeWeakly(draw, fit);
    double worstOwed = loss == Loss.SQUARED ? WORST_OWED_LEAST_SQUARES : WORST_ORDINARY;
    return fit.instance().owedIf(condition <= worstOwed && shift <= worstOwed);
  }

  /** Usually adds nothing, and otherwise too little to cure the conditioning. */
  private static void regularizeWeakly(Draw draw, Fit fit) {
    if (draw.chance(0.6)) {
      return;
    }
    int p = fit.data.columns();
    boolean squared = fit.data.loss() == Loss.SQUARED;
    if (squared && draw.chance(0.5)) {
      Measure measure = draw.pick(Measure.L1, Measure.L2, Measure.LINF, Measure.RIDGE);
      Expression norm = Expression.of(measure, p);
      Dyadic[] free =
          LeastSquares.minimizer(fit.program.objective, fit.program.variables()).orElseThrow();
      fit.limit("slack " + measure, norm, norm.value(free).doubleValue() * draw.powerOfTen(0.1, 6));
    } else {
      Measure measure = squared ? Measure.RIDGE : Measure.L1;
      fit.penalize(measure.name(), Expression.of(measure, p), draw.powerOfTen(-16, -2));
    }
  }

  static Instance hugeFeature(Draw draw) {
    Data data = ordinary(draw, draw.pick(Loss.values()));
    int row = draw.integer(0, data.y().length - 1);
    data.x()[row][draw.integer(0, data.columns() - 1)] = draw.pick(HUGE, HUGE, -HUGE);
    Fit fit = new Fit(draw, data);
    if (draw.chance(0.4)) {
      fit.regularize(draw.pick(Measure.L1, Measure.RIDGE, Measure.LINF), data.columns());
    }
    return fit.instance().owedIf(data.loss() == Loss.SQUARED);
  }

  static Instance hugeResponse(Draw draw) {
    Data data = ordinary(draw, draw.pick(Loss.SQUARED, Loss.ABSOLUTE, Loss.QUANTILE, Loss.HUBER));
    double cleanStart = data.program().start();
    data.y()[draw.integer(0, data.y().length - 1)] = draw.pick(HUGE, HUGE, -HUGE);
    Fit fit = new Fit(draw, data);
    if (draw.chance(0.4)) {
      Expression l1 = Expression.of(Measure.L1, data.columns());
      fit.limit("L1", l1, l1.value(fit.witness) * draw.powerOfTen(0.1, 2));
    }
    // Under a robust loss the huge row is a constant, which must not excuse any coefficients.
    return data.loss() == Loss.SQUARED
        ? fit.instance()
        : fit.instance().owedIf(false).withLargestDivisor(1000 * cleanStart);
  }

  private static Data ordinary(Draw draw, Loss loss) {
    double[][] x = Designs.ordinary(draw, draw.integer(15, 50), draw.integer(1, 5));
    return Data.draw(draw, loss, x, draw.chance(0.8), 1, Storage.any(draw));
  }
}
