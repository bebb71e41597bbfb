package io.smal;

import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A tiny problem whose one solution was worked out by hand, and the catalogue of them. */
record Known(
    String name,
    Problem problem,
    double objective,
    double[] point,
    Map<String, double[]> multipliers) {

  Known(String name, Problem problem, double objective, double... point) {
    this(name, problem, objective, point, Map.of());
  }

  Known with(String constraint, double... rows) {
    return new Known(name, problem, objective, point, Map.of(constraint, rows));
  }

  @Override
  public String toString() {
    return name;
  }

  static double[] vector(double... entries) {
    return entries;
  }

  /** Returns half the squared distance from a target. */
  static ConvexFunction distanceFrom(double... target) {
    return Functions.halfSquaredNorm().of(Operator.identity(target.length).minus(target));
  }

  static List<Known> catalogue() {
    List<Known> all = new ArrayList<>();
    all.addAll(measure(Measure.L1, 1, vector(3, -2, 0.5), vector(2, -1, 0)));
    all.addAll(measure(Measure.L2, 1, vector(3, 4, 0), vector(2.4, 3.2, 0)));
    all.addAll(measure(Measure.LINF, 1.5, vector(3, -2.5, 0.5), vector(2, -2, 0.5)));
    all.addAll(measure(Measure.RIDGE, 3, vector(4, -2, 1), vector(1, -0.5, 0.25)));
    all.addAll(measure(Measure.ELASTIC_NET, 2, vector(4, -5, 0.5), vector(2.4, -3.2, 0)));
    all.addAll(measure(Measure.GROUP, 1, vector(3, 4, 0, 0.3, 0.4), vector(2.4, 3.2, 0, 0, 0)));
    all.addAll(measure(Measure.TV, 1, vector(1, 0, 6, 5), vector(1, 1, 5, 5)));
    all.addAll(measure(Measure.TREND, 1, vector(0.5, 1, 0.5, 6), vector(0, 1, 2, 5)));
    all.addAll(measure(Measure.GRAPH_TV, 1, vector(0.5, 1.5, 5, -3), vector(1, 1, 4, -2)));
    all.addAll(loss(Loss.SQUARED, 6, 5.5));
    all.addAll(loss(Loss.ABSOLUTE, 4, 1));
    all.addAll(loss(Loss.QUANTILE, 6, 0.8));
    all.addAll(loss(Loss.HUBER, 13.0 / 3, 22.5 / 7));
    all.addAll(loss(Loss.HINGE, 1, 0.5));
    all.addAll(loss(Loss.LOGISTIC, Math.log(3), 0.75 - 1 / (1 + Math.exp(-0.5))));
    all.addAll(linearConstraints());
    all.addAll(domains());
    all.addAll(risks());
    all.addAll(classics());
    return all;
  }

  /** A measure's proximal point, as a penalty and as the budget whose multiplier is its weight. */
  private static List<Known> measure(Measure measure, double weight, double[] target, double[] x) {
    ConvexFunction function = measure.of(x.length);
    double size = measure.value(x, x.length);
    double distance = 0;
    for (int j = 0; j < x.length; j++) {
      distance += (x[j] - target[j]) * (x[j] - target[j]) / 2;
    }
    Problem penalised = Problem.minimize(distanceFrom(target).plus(function.times(weight)));
    Problem budgeted =
        Problem.minimize(distanceFrom(target)).subjectTo("budget", function.atMost(size));
    return List.of(
        new Known(measure + " penalty", penalised, distance + weight * size, x),
        new Known(measure + " budget", budgeted, distance, x).with("budget", weight));
  }

  /**
   * A loss of one constant score: its minimiser, and the least score whose loss is no more than at
   * 1/2, where the loss falls at the given rate.
   */
  private static List<Known> loss(Loss loss, double best, double fall) {
    double unit = 10;
    double[] y = loss.classifies() ? vector(1, 1, 1, -1) : vector(1, 2, 3, 4, 5, 6, 21);
    double[][] ones = new double[y.length][];
    Arrays.fill(ones, vector(1));
    ConvexFunction function = loss.of(Operator.of(Matrix.of(ones)), y, unit);
    double least = Arrays.stream(y).map(v -> loss.value(best, v, unit)).sum() / y.length;
    double limit = Arrays.stream(y).map(v -> loss.value(0.5, v, unit)).sum() / y.length;
    Problem budgeted =
        Problem.minimize(Functions.linear(1)).subjectTo("budget", function.atMost(limit));
    return List.of(
        new Known(loss + " loss", Problem.minimize(function), least, best),
        new Known(loss + " budget", budgeted, 0.5, 0.5).with("budget", 1 / fall));
  }

  private static List<Known> linearConstraints() {
    Problem near = Problem.minimize(distanceFrom(3, 2, 1));
    Operator total = Operator.sum(3);
    Operator rows = Operator.of(Matrix.of(vector(1, 0), vector(0, 2), vector(3, 2)));
    Problem plant =
        Problem.minimize(Functions.linear(-3, -5))
            .subjectTo("hours", rows.minus(vector(4, 12, 18)).atMostZero())
            .within(Domain.box(0, Double.POSITIVE_INFINITY));
    Operator twice = Operator.of(Matrix.of(vector(1, 1, 1), vector(2, 2, 2)));
    return List.of(
        new Known("equality", near.subjectTo("c", total.plus(-3).equalToZero()), 1.5, 2, 1, 0)
            .with("c", 1),
        new Known("at most", near.subjectTo("c", total.plus(-3).atMostZero()), 1.5, 2, 1, 0)
            .with("c", 1),
        new Known("at least", near.subjectTo("c", total.plus(-12).atLeastZero()), 6, 5, 4, 3)
            .with("c", -2),
        new Known("slack row", near.subjectTo("c", total.atLeastZero()), 0, 3, 2, 1).with("c", 0),
        new Known(
            "repeated equality",
            near.subjectTo("c", twice.minus(vector(3, 6)).equalToZero()),
            1.5,
            vector(2, 1, 0)),
        new Known(
                "isotonic",
                near.subjectTo("c", Operator.differences(3).atLeastZero()),
                1,
                vector(2, 2, 2))
            .with("c", -1, -1),
        new Known("linear programme", plant, -36, 2, 6).with("hours", 0, 1.5, 1));
  }

  private static List<Known> domains() {
    double free = Double.POSITIVE_INFINITY;
    Problem near = Problem.minimize(distanceFrom(3, -4, 0));
    Domain mixed = Domain.box(vector(-free, -1, 2), vector(1, free, 2));
    Problem tilted = Problem.minimize(Functions.linear(3, -4));
    return List.of(
        new Known("box", near.within(Domain.box(-1, 2)), 5, 2, -1, 0),
        new Known("open and fixed bounds", near.within(mixed), 8.5, 1, -1, 2),
        new Known("ball", near.within(Domain.ball(1)), 8, 0.6, -0.8, 0),
        new Known(
            "ball and box", near.within(Domain.ball(1)).within(Domain.box(0, 9)), 10, 1, 0, 0),
        new Known(
            "simplex",
            Problem.minimize(distanceFrom(1, 0.5, -1)).within(Domain.simplex()),
            0.5625,
            vector(0.75, 0.25, 0)),
        new Known("linear on a ball", tilted.within(Domain.ball(2)), -10, -1.2, 1.6),
        new Known("linear on the simplex", tilted.within(Domain.simplex()), -4, 0, 1));
  }

  /** With the weight w on the first asset, the two losses are 3 - 4w and 4w - 1. */
  private static List<Known> risks() {
    Operator losses = Operator.of(Matrix.of(vector(-1, 3), vector(3, -1)));
    Problem greedy = Problem.minimize(Functions.linear(-1, 0)).within(Domain.simplex());
    Problem unconfined =
        Problem.minimize(Functions.linear(-1, 0))
            .subjectTo("sum", Operator.sum(2).plus(-1).equalToZero());
    ConvexFunction tail = Functions.cvar(0.5).of(losses);
    ConvexFunction uneven = Functions.cvar(0.5, vector(3, 1)).of(losses);
    return List.of(
        new Known(
            "least CVaR",
            Problem.minimize(Functions.cvar(0.5).of(losses)).within(Domain.simplex()),
            1,
            vector(0.5, 0.5)),
        new Known(
                "CVaR budget",
                greedy.subjectTo("risk", Functions.cvar(0.5).of(losses).atMost(2)),
                -0.75,
                vector(0.75, 0.25))
            .with("risk", 0.25),
        new Known(
                "fractional CVaR budget",
                greedy.subjectTo("risk", Functions.cvar(0.25).of(losses).atMost(1.5)),
                -0.875,
                vector(0.875, 0.125))
            .with("risk", 0.75),
        new Known(
            "weighted CVaR",
            Problem.minimize(uneven.plus(distanceFrom(0, 1))).within(Domain.simplex()),
            1.25,
            vector(0.5, 0.5)),
        new Known(
            "mean and CVaR with short sales",
            Problem.minimize(Functions.cvar(0.5).of(losses).plus(Functions.linear(-1, 0)))
                .subjectTo("sum", Operator.sum(2).plus(-1).equalToZero()),
            0.5,
            vector(0.5, 0.5)),
        new Known(
            "a limit on mean and CVaR with short sales",
            unconfined.subjectTo("risk", tail.plus(Functions.linear(1, 0)).atMost(2.75)),
            -0.75,
            vector(0.75, 0.25)),
        new Known(
            "a limit on CVaR and squares with short sales",
            unconfined.subjectTo("risk", tail.plus(Functions.halfSquaredNorm()).atMost(2.3125)),
            -0.75,
            vector(0.75, 0.25)),
        new Known(
            "matrix game",
            Problem.minimize(Functions.max().of(losses.plus(vector(0, -10))))
                .within(Domain.simplex()),
            -1,
            vector(1, 0)));
  }

  private static List<Known> classics() {
    Operator line = Operator.of(Matrix.of(vector(0), vector(1), vector(2))).withIntercept();
    Operator bent = line.minus(vector(0, 1, 4));
    Operator wide = Operator.of(Matrix.of(vector(1, 0, 1), vector(0, 1, 1)));
    ConvexFunction bowl = Functions.quadratic(Matrix.of(vector(2, 1), vector(1, 2)));
    return List.of(
        new Known("minimax line", Problem.minimize(Functions.linf().of(bent)), 0.5, 2, -0.5),
        new Known(
            "weighted line",
            Problem.minimize(Functions.sum(Elementwise.halfSquare(), bent, vector(1, 2, 1))),
            0.5,
            vector(2, -0.5)),
        new Known(
            "basis pursuit",
            Problem.minimize(Functions.l1()).subjectTo("fit", wide.plus(-1).equalToZero()),
            1,
            vector(0, 0, 1)),
        new Known(
                "basis pursuit denoising",
                Problem.minimize(Functions.l1())
                    .subjectTo("fit", Functions.l2().of(wide.plus(-3)).atMost(Math.sqrt(2))),
                2,
                vector(0, 0, 2))
            .with("fit", Math.sqrt(0.5)),
        new Known(
            "quadratic with a constant",
            Problem.minimize(bowl.plus(Functions.linear(-4, -5)).plus(10)),
            3,
            vector(1, 2)),
        new Known(
                "quadratic budget with a constant",
                Problem.minimize(Functions.linear(-1, -1)).subjectTo("q", bowl.plus(1).atMost(4)),
                -2,
                vector(1, 1))
            .with("q", 1.0 / 3));
  }
}
