package io.smal.stress;

import io.smal.Functions;
import io.smal.Measure;
import io.smal.Operator;
import java.util.List;
import java.util.stream.IntStream;

/** With {@code signal = x + D'v} and v a subgradient of the penalty at Dx, the optimum is x. */
final class PlantedTrends {
  private PlantedTrends() {}

  /** The numbers are short binary fractions, so that the signal is exact. */
  static Instance draw(Draw draw) {
    int size = draw.chance(0.5) ? draw.integer(3, 12) : draw.integer(100, 3000);
    double unit = Math.scalb(1.0, draw.integer(-20, 20));
    double weight = Math.scalb(unit, draw.integer(-4, 12));
    double knotShare = draw.powerOfTen(-3, 0);
    double[] x = new double[size];
    double[] signal = new double[size];
    x[0] = x[1] = draw.pick(0, 1024) * unit;
    for (int j = 2; j < size; j++) {
      double bend = draw.chance(knotShare) ? unit * draw.integer(-8, 8) / 64 : 0;
      double v = weight * (bend == 0 ? draw.integer(-8, 8) / 8.0 : Math.signum(bend));
      x[j] = 2 * x[j - 1] - x[j - 2] + bend;
      Row.window(j - 2, 1, -2, 1).addTo(signal, v);
    }
    Vectors.addTo(signal, 1, x);
    List<Row> errors =
        IntStream.range(0, size).mapToObj(j -> Row.window(j, 1).withOffset(-signal[j])).toList();
    Program program = new Program(Vectors.of(size, j -> unit));
    program.add(
        new Expression(
            List.of(new Term(1, Shape.SQUARE, errors)),
            Functions.halfSquaredNorm().of(Operator.identity(size).minus(signal))));
    program.add(Expression.of(Measure.TREND, size).times(weight));
    return Instance.of(
        program,
        () -> Reference.optimal(program.objective.value(Dyadic.of(x)), "construction"),
        "trend of %d points, unit %.3g, weight %.3g".formatted(size, unit, weight));
  }
}
