package io.smal.stress;

import io.smal.ConvexFunction;
import io.smal.Functions;
import io.smal.Measure;
import io.smal.Operator;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A convex function twice over: as terms that the oracle reads, and as it is stated to smal. */
record Expression(List<Term> terms, ConvexFunction stated) {
  static final Expression ZERO = new Expression(List.of(), Functions.zero());

  static Expression linear(double... coefficients) {
    Term term = new Term(1, Shape.LINEAR, List.of(Row.of(coefficients, 0)));
    return new Expression(List.of(term), Functions.linear(coefficients));
  }

  /** Returns the CVaR of the losses of equally likely scenarios. */
  static Expression cvar(double level, double[][] returns) {
    List<Row> losses = Arrays.stream(returns).map(row -> Row.of(row, 0).negate()).toList();
    Shape shape = new Shape.Cvar(Math.min(1, 1.0 / returns.length / (1 - level)));
    return new Expression(
        List.of(new Term(1, shape, losses)),
        Functions.cvar(level).of(Operator.of(Matrix.of(returns)).negate()));
  }

  /** Returns the total variation over the edges of any graph. */
  static Expression graphTv(int p, int[] from, int[] to) {
    return new Expression(
        List.of(term(Shape.ABSOLUTE, 0, from.length, k -> edge(from[k], to[k]))),
        Functions.l1().of(Operator.edgeDifferences(p, from, to)));
  }

  /** Returns a measure of the first p variables. */
  static Expression of(Measure measure, int p) {
    List<Term> terms =
        switch (measure) {
          case L1 -> List.of(norm(Shape.ABSOLUTE, 0, p));
          case L2 -> List.of(norm(new Shape.L2(), 0, p));
          case LINF -> List.of(norm(new Shape.Linf(), 0, p));
          case RIDGE -> List.of(norm(Shape.SQUARE, 0, p));
          case ELASTIC_NET -> of(Measure.L1, p).plus(of(Measure.L2, p)).times(0.5).terms;
          case GROUP ->
              IntStream.iterate(0, j -> j < p, j -> j + Measure.GROUP_SIZE)
                  .mapToObj(j -> norm(new Shape.L2(), j, Math.min(p, j + Measure.GROUP_SIZE)))
                  .toList();
          case TV -> List.of(term(Shape.ABSOLUTE, 1, p, j -> edge(j - 1, j)));
          case TREND -> List.of(term(Shape.ABSOLUTE, 2, p, j -> Row.window(j - 2, 1, -2, 1)));
          case GRAPH_TV -> List.of(term(Shape.ABSOLUTE, 1, p, j -> edge(j / 2, j)));
        };
    return new Expression(terms, measure.of(p));
  }

  private static Term norm(Shape shape, int from, int to) {
    return term(shape, from, to, j -> Row.window(j, 1));
  }

  private static Term term(Shape shape, int from, int to, IntFunction<Row> row) {
    return new Term(1, shape, IntStream.range(from, to).mapToObj(row).toList());
  }

  private static Row edge(int from, int to) {
    return new Row(new int[] {from, to}, new double[] {-1, 1}, 0);
  }

  Expression plus(Expression other) {
    return new Expression(
        Stream.concat(terms.stream(), other.terms.stream()).toList(), stated.plus(other.stated));
  }

  Expression times(double factor) {
    return new Expression(
        terms.stream().map(t -> new Term(factor * t.weight(), t.shape(), t.rows())).toList(),
        stated.times(factor));
  }

  Dyadic value(Dyadic[] x) {
    return terms.stream().map(term -> term.value(x)).reduce(Dyadic.ZERO, Dyadic::plus);
  }

  double value(double[] x) {
    return value(Dyadic.of(x)).doubleValue();
  }

  /** Returns the value in floating point, and adds a subgradient to the target. */
  double linearize(double[] x, double[] target) {
    double sum = 0;
    for (Term term : terms) {
      sum += term.linearize(x, target);
    }
    return sum;
  }

  double magnitude(double[] x) {
    return terms.stream().mapToDouble(term -> term.magnitude(x)).sum();
  }

  double roundingError(double[] x) {
    return terms.stream().mapToDouble(term -> term.roundingError(x)).sum();
  }
}
