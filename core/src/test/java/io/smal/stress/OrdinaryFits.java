package io.smal.stress;

import io.smal.Loss;
import io.smal.Measure;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Small fits of ordinary data, in which little or nothing confines the coefficients. */
final class OrdinaryFits {
  private OrdinaryFits() {}

  private static Data data(Draw draw, Loss loss, int fewestColumns) {
    int n = draw.chance(0.1) ? draw.integer(2, 6) : draw.integer(10, 40);
    double[][] x = Designs.scaled(draw, n, draw.integer(fewestColumns, 7));
    return Data.draw(draw, loss, x, draw.chance(0.7), draw.powerOfTen(-6, 6), Storage.any(draw));
  }

  private static Fit fit(Draw draw, int fewestColumns) {
    return new Fit(draw, data(draw, draw.pick(Loss.values()), fewestColumns));
  }

  static Instance unregularized(Draw draw) {
    return fit(draw, 1).instance();
  }

  static Instance exempt(Draw draw) {
    Fit fit = fit(draw, 4);
    fit.regularize(draw.pick(Measure.values()), draw.integer(3, fit.data.columns() - 1));
    return fit.instance();
  }

  static Instance differences(Draw draw) {
    Fit fit = fit(draw, 3);
    int p = fit.data.columns();
    if (draw.chance(0.3)) {
      fit.regularize("a random graph", randomGraph(draw, p, draw.integer(1, 2 * p)));
    } else {
      fit.regularize(draw.pick(Measure.TV, Measure.TREND, Measure.GRAPH_TV), p);
    }
    return fit.instance();
  }

  /** The graph may have cycles, repeated edges and several components. */
  private static Expression randomGraph(Draw draw, int p, int edges) {
    int[] from = IntStream.range(0, edges).map(k -> draw.integer(0, p - 1)).toArray();
    int[] to = Arrays.stream(from).map(j -> (j + draw.integer(1, 2)) % p).toArray();
    return Expression.graphTv(p, from, to);
  }

  static Instance dependent(Draw draw) {
    int n = draw.integer(10, 40);
    boolean dummies = draw.chance(0.5);
    double[][] x =
        dummies ? Designs.dummies(draw, n) : Designs.duplicates(draw, n, draw.integer(2, 6));
    boolean intercept = dummies || draw.chance(0.7);
    Loss loss = draw.pick(Loss.values());
    Fit fit =
        new Fit(
            draw, Data.draw(draw, loss, x, intercept, draw.powerOfTen(-3, 3), Storage.any(draw)));
    fit.note("%s", dummies ? "dummies" : "duplicates");
    if (draw.chance(0.3)) {
      fit.regularize(draw.pick(Measure.L1, Measure.RIDGE), draw.integer(1, x[0].length));
    }
    return fit.instance();
  }

  /** One level of a factor holds a single class, so the logistic optimum is never attained. */
  static Instance separable(Draw draw) {
    int n = draw.integer(20, 50);
    double[][] x = Designs.ordinary(draw, n, draw.integer(2, 4));
    Loss loss = draw.pick(Loss.LOGISTIC, Loss.LOGISTIC, Loss.HINGE);
    Data data = Data.draw(draw, loss, x, draw.chance(0.8), 1, Storage.any(draw));
    for (int i = 0; i < n; i++) {
      x[i][0] = data.y()[i] > 0 && (i == 0 || draw.chance(0.3)) ? 1 : 0;
    }
    return new Fit(draw, data).instance();
  }

  static Instance oneSided(Draw draw) {
    Fit fit = fit(draw, 1);
    if (draw.chance(0.5)) {
      Arrays.fill(fit.witness, 0, fit.data.columns(), 0);
    }
    boolean below = draw.chance(0.7);
    fit.bound(below, !below);
    return fit.instance();
  }

  /** The norm is a budget, or a penalty that outweighs the linear term. */
  static Instance linearTerm(Draw draw) {
    Fit fit = fit(draw, 1);
    int p = fit.data.columns();
    Measure measure = draw.pick(Measure.L1, Measure.L2, Measure.LINF, Measure.GROUP);
    Expression norm = Expression.of(measure, p);
    double weight = draw.powerOfTen(-2, 1) * fit.program.start() / norm.value(fit.witness);
    double most = 0.95 * weight / (measure == Measure.L1 ? 1 : p);
    if (draw.chance(0.5)) {
      fit.program.add(norm.times(weight));
      fit.note("penalty %.3g %s", weight, measure);
    } else {
      fit.limit(measure.name(), norm, norm.value(fit.witness) * draw.powerOfTen(0.1, 2));
    }
    fit.program.add(Expression.linear(Vectors.of(p, j -> draw.uniform(-most, most))));
    return fit.instance();
  }

  /** The oracle solves for the limit of zero that was meant. */
  static Instance roundingLimit(Draw draw) {
    double[][] x = Designs.ordinary(draw, draw.integer(10, 30), draw.integer(3, 6));
    Loss loss = draw.pick(Loss.values());
    Fit fit = new Fit(draw, Data.draw(draw, loss, x, draw.chance(0.7), 1, Storage.any(draw)));
    int p = x[0].length;
    Arrays.fill(fit.witness, 0);
    double error = draw.pick(0.1 + 0.2 - 0.3, 0.3 - 0.2 - 0.1, 1.1 * 1.1 - 1.21);
    if (draw.chance(0.25)) {
      fit.program.sum(p, error);
      fit.note("sum %.1e", error);
    } else {
      Measure measure = draw.pick(Measure.L1, Measure.L2, Measure.LINF, Measure.TV, Measure.TREND);
      fit.program.limit(Expression.of(measure, p), 0, error);
      fit.note("%s <= %.1e", measure, error);
    }
    return fit.instance();
  }

  /** Any mixture of what the simplex method solves. A Neyman-Pearson limit may be impossible. */
  static Instance polyhedral(Draw draw) {
    Loss loss = draw.pick(Loss.ABSOLUTE, Loss.QUANTILE, Loss.HINGE, Loss.HINGE);
    int p = draw.integer(3, 5);
    double[][] x = Designs.scaled(draw, draw.integer(4, 20), p);
    Data data =
        Data.draw(draw, loss, x, draw.chance(0.7), draw.powerOfTen(-6, 6), Storage.any(draw));
    boolean neymanPearson = loss == Loss.HINGE && draw.chance(0.6);
    Fit fit = new Fit(draw, data, neymanPearson ? 1 : 0);
    if (neymanPearson) {
      fit.limit("alpha", data.meanLoss(-1), draw.uniform(0.02, 0.8));
    }
    for (int count = draw.integer(0, 2); count > 0; count--) {
      fit.regularize(
          draw.pick(Measure.L1, Measure.LINF, Measure.TV, Measure.TREND, Measure.GRAPH_TV), p);
    }
    if (draw.chance(0.3)) {
      fit.bound(draw.chance(0.7), draw.chance(0.7));
    }
    if (draw.chance(0.2)) {
      // Short of the witness's sum, which tight constraints could miss by a rounding.
      double total = 0.9 * Arrays.stream(fit.witness, 0, p).sum();
      fit.program.sum(p, total);
      fit.note("sum %.3g", total);
    }
    return fit.linearInstance();
  }
}
