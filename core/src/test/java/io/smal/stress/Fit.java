package io.smal.stress;

import io.smal.Measure;
import java.util.Arrays;
import java.util.StringJoiner;

/** A linear model while its penalties and constraints are drawn, around a feasible witness. */
final class Fit {
  final Data data;
  final Program program;
  final double[] witness;

  private final Draw draw;
  private final StringJoiner description = new StringJoiner(", ");
  private final double coefficientUnit;

  Fit(Draw draw, Data data) {
    this(draw, data, 0);
  }

  /** Minimises the loss of one class alone. */
  Fit(Draw draw, Data data, int label) {
    this.draw = draw;
    this.data = data;
    program = data.program(label);
    int p = data.columns();
    coefficientUnit = Vectors.median(Arrays.copyOf(program.sizes, p));
    witness = program.origin.clone();
    for (int j = 0; j < p; j++) {
      witness[j] = 0.3 * coefficientUnit * draw.gaussian();
    }
    note("%s", data);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  void note(String format, Object... values) {
    description.add(format.formatted(values));
  }

  /** Penalises or limits a measure of the first p coefficients. */
  void regularize(Measure measure, int p) {
    regularize(measure + " of " + p, Expression.of(measure, p));
  }

  void regularize(String name, Expression measure) {
    if (draw.chance(0.5)) {
      penalize(name, measure, draw.powerOfTen(-3, 0));
    } else {
      limit(name, measure, Math.nextUp(measure.value(witness)));
    }
  }

  /** Adds a penalty whose value at the witness is a share of the starting objective. */
  void penalize(String name, Expression measure, double share) {
    double weight = share * program.start() / measure.value(witness);
    program.add(measure.times(weight));
    note("penalty %.3g %s", weight, name);
  }

  void limit(String name, Expression function, double limit) {
    program.limit(function, limit);
    note("%s <= %.3g", name, limit);
  }

  /** Bounds the coefficients on the given sides, at the witness's extremes. */
  void bound(boolean below, boolean above) {
    double[] sorted = Arrays.stream(witness, 0, data.columns()).sorted().toArray();
    double lower = below ? sorted[0] : Double.NEGATIVE_INFINITY;
    double upper = above ? sorted[sorted.length - 1] : Double.POSITIVE_INFINITY;
    program.box(data.columns(), lower, upper);
    note("box [%.3g, %.3g]", lower, upper);
  }

  Instance instance() {
    return Instance.of(program, () -> Oracle.solve(program, witness), description.toString());
  }

  /** Returns the instance of a polyhedral fit, which may be infeasible or unbounded. */
  Instance linearInstance() {
    return Instance.of(program, () -> Oracle.solveLinear(program), description.toString());
  }
}
