package io.smal.stress;

import io.smal.Loss;
import io.smal.Measure;
import java.util.Arrays;

/**
 * Fits of any size whose optimum is known by construction. The point and its duals come first, and
 * the features are then corrected until {@code X'u + lambda g = 0}, with u the loss's slopes in the
 * scores and g a subgradient of the measure. Rounding leaves the point feasible, so its objective
 * is never below the optimum.
 */
final class PlantedFits {
  private static final int SUBGRADIENTS_AVERAGED = 9;

  private final Draw draw;
  private final Loss loss;
  private final boolean intercept;
  private final int n;
  private final int p;

  /** The argument of each row's loss at the optimum. */
  private final double[] z;

  /** The slope of that argument in the row's score. */
  private final double[] signs;

  private final double[] u;

  /** The number of rows is rounded up to an even one. */
  private PlantedFits(Draw draw, Loss loss, int rows, int p) {
    this.draw = draw;
    this.loss = loss;
    this.p = p;
    n = rows + rows % 2;
    intercept = loss != Loss.QUANTILE && draw.chance(0.7);
    z = new double[n];
    signs = new double[n];
    u = new double[n];
    for (int i = 0; i < n; i += 2) {
      drawPair(i);
    }
  }

  static Instance small(Draw draw) {
    return new PlantedFits(
            draw, draw.pick(Loss.values()), draw.integer(10, 60), draw.integer(4, 40))
        .plant(draw.pick(Measure.values()));
  }

  /** More free variables than rows, and sometimes more than 300. */
  static Instance wideDifferences(Draw draw) {
    int p = draw.chance(0.25) ? draw.integer(301, 380) : draw.integer(40, 120);
    return new PlantedFits(draw, draw.pick(Loss.values()), draw.integer(10, 30), p)
        .plant(draw.pick(Measure.TV, Measure.TREND, Measure.GRAPH_TV));
  }

  /** Enough variables at zero for working sets. */
  static Instance workingSet(Draw draw) {
    return new PlantedFits(
            draw, draw.pick(Loss.values()), draw.integer(30, 80), draw.integer(128, 500))
        .plant(draw.pick(Measure.L1, Measure.L1, Measure.ELASTIC_NET, Measure.GROUP));
  }

  /** Least squares with enough entries to be replaced by its Gram matrix. */
  static Instance tall(Draw draw) {
    int p = draw.integer(20, 60);
    return new PlantedFits(draw, Loss.SQUARED, 110_000 / p, p).plant(draw.pick(Measure.values()));
  }

  /** Few rows and over 400 variables, for which Newton's system is sparse plus low rank. */
  static Instance sparseNewton(Draw draw) {
    return new PlantedFits(
            draw, draw.pick(Loss.values()), draw.integer(10, 24), draw.integer(401, 600))
        .plant(draw.pick(Measure.TV, Measure.GRAPH_TV, Measure.RIDGE, Measure.L2));
  }

  /** A loss with kinks on so many rows that the barrier method smooths it to find the active. */
  static Instance restingRows(Draw draw) {
    return new PlantedFits(draw, withKinks(draw), 7000, draw.integer(195, 220))
        .plant(draw.pick(Measure.values()));
  }

  /** A loss with kinks on so many variables that the barrier method leaves some out. */
  static Instance restingVariables(Draw draw) {
    return new PlantedFits(draw, withKinks(draw), draw.integer(100, 700), draw.integer(900, 1100))
        .plant(draw.pick(Measure.L1, Measure.ELASTIC_NET));
  }

  /** A loss with kinks and a ridge on a wide sparse matrix, whose dual is solved by coordinates. */
  static Instance dualAscent(Draw draw) {
    return new PlantedFits(draw, withKinks(draw), draw.integer(20, 90), draw.integer(900, 1100))
        .plant(Measure.RIDGE, Storage.SPARSE);
  }

  private static Loss withKinks(Draw draw) {
    return draw.pick(Loss.ABSOLUTE, Loss.QUANTILE, Loss.HINGE);
  }

  /** Draws two rows whose slopes cancel, as the intercept needs. Some lie on the kink. */
  private void drawPair(int i) {
    Shape.Separable shape = Data.shape(loss, 1);
    boolean onKink = shape instanceof Shape.Kinked && i > 0 && i < p && draw.chance(0.3);
    double share = draw.uniform(0.1, 0.9);
    double argument =
        switch (loss) {
          case HINGE -> i == 0 ? 0.5 : draw.uniform(-1, 1);
          case LOGISTIC -> -draw.uniform(0.1, 4);
          default -> draw.gaussian();
        };
    for (int side : new int[] {1, -1}) {
      int row = side > 0 ? i : i + 1;
      double direction = loss.classifies() ? 1 : side;
      signs[row] = loss.classifies() ? side : -1;
      z[row] = onKink ? 0 : direction * argument;
      double slope = onKink ? share * shape.slope(direction) : shape.slope(z[row]);
      u[row] = signs[row] * slope / n;
    }
  }

  private Instance plant(Measure measure) {
    return plant(measure, Storage.DENSE);
  }

  /** Stores the rows as given, unless it draws them with many zeros. */
  private Instance plant(Measure measure, Storage storage) {
    double[] point = drawPoint(measure);
    Expression function = Expression.of(measure, p);
    double[] g = subgradient(function, point);
    boolean sparse = !loss.classifies() && n * p < 100_000 && draw.chance(0.3);
    double[][] x = Designs.ordinary(draw, n, p);
    for (int i = 2; sparse && i < n; i++) {
      double[] row = x[i];
      Arrays.setAll(row, j -> draw.chance(0.3) ? row[j] : 0);
    }
    double lambda = loss.classifies() ? fitMargins(x, point, g) : drawMultiplier(g);
    correctColumns(x, g, lambda);
    double[] y =
        Vectors.of(n, i -> loss.classifies() ? -signs[i] : Vectors.dot(x[i], point) + z[i]);

    Data data = new Data(loss, x, y, intercept, 1, sparse ? Storage.SPARSE : storage);
    Program program = data.program();
    boolean budget = draw.chance(0.5);
    if (budget) {
      program.limit(function, Math.nextUp(function.value(point)));
    } else {
      program.add(function.times(lambda));
    }
    Dyadic[] optimum = Dyadic.of(Arrays.copyOf(point, program.variables()));
    return Instance.of(
        program,
        () -> Reference.optimal(program.objective.value(optimum), "construction"),
        "%s, %s %s, lambda %.3g".formatted(data, budget ? "budget" : "penalty", measure, lambda));
  }

  /** Draws sixteenths in the pattern that the measure favours, so that its zeros are exact. */
  private double[] drawPoint(Measure measure) {
    double changes = Math.min(0.5, Math.min(n, 20) / 3.0 / p);
    double[] point = new double[p];
    for (int j = 0; j < p; j++) {
      double fresh = draw.pick(-1, 1) * draw.integer(1, 16) / 16.0;
      double jump = j == p / 2 || draw.chance(changes) ? fresh : 0;
      point[j] =
          switch (measure) {
            case L1, ELASTIC_NET, GROUP -> jump;
            case L2, RIDGE -> fresh;
            case LINF -> jump == 0 ? Math.signum(fresh) : jump;
            case TV -> j == 0 ? fresh : point[j - 1] + jump;
            case GRAPH_TV -> j == 0 ? fresh : point[j / 2] + jump;
            case TREND -> j < 2 ? 0.5 : 2 * point[j - 1] - point[j - 2] + jump / 64;
          };
    }
    return point;
  }

  /** A mean of gradients from around the point lies inside its subdifferential. */
  private double[] subgradient(Expression function, double[] point) {
    double[] sum = new double[p];
    for (int k = 0; k < SUBGRADIENTS_AVERAGED; k++) {
      function.linearize(Vectors.of(p, j -> point[j] + 1e-12 * draw.gaussian()), sum);
    }
    return Vectors.of(p, j -> sum[j] / SUBGRADIENTS_AVERAGED);
  }

  /** Makes {@code lambda g} about as large as X'u would be by chance. */
  private double drawMultiplier(double[] g) {
    return draw.powerOfTen(-0.5, 0.5) * Math.sqrt(Vectors.dot(u, u) * p / Vectors.dot(g, g));
  }

  /**
   * Moves each row along the point until it has its margin. Returns the one multiplier for which
   * the correction of the columns keeps the margins: {@code u'Xx + lambda g'x = 0}.
   */
  private double fitMargins(double[][] x, double[] point, double[] g) {
    double[] scores = Vectors.of(n, i -> signs[i] * (z[i] - (loss == Loss.HINGE ? 1 : 0)));
    for (int i = 0; i < n; i++) {
      double lack = scores[i] - Vectors.dot(x[i], point);
      Vectors.addTo(x[i], lack / Vectors.dot(point, point), point);
    }
    return -Vectors.dot(u, scores) / Vectors.dot(g, point);
  }

  /** Moves each column along u, on its nonzero entries. */
  private void correctColumns(double[][] x, double[] g, double lambda) {
    for (int j = 0; j < p; j++) {
      double[] column = Vectors.column(x, j);
      double[] direction = Vectors.of(n, i -> column[i] == 0 ? 0 : u[i]);
      double step = -(Vectors.dot(column, u) + lambda * g[j]) / Vectors.dot(direction, u);
      for (int i = 0; i < n; i++) {
        x[i][j] += step * direction[i];
      }
    }
  }
}
