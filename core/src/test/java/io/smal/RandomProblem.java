package io.smal;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A seeded regression or classification with awkward data, which can judge a point by itself. Its
 * constraints are drawn around a witness that meets them, unless they are made to conflict.
 */
public final class RandomProblem {
  final int rows;
  public final int columns;
  public final Loss loss;
  public final boolean intercept;
  public final boolean infeasible;
  public final double[][] features;
  public final double[] response;
  public final double[] witness;
  public final Map<Measure, Double> budgets = new EnumMap<>(Measure.class);
  public final Map<Measure, Double> penalties = new EnumMap<>(Measure.class);
  public final double responseUnit;
  public double lower = Double.NEGATIVE_INFINITY;
  public double upper = Double.POSITIVE_INFINITY;
  public double sum = Double.NaN;

  /** If a number, the limit on the mean loss of the rows of class -1, which leave the objective. */
  public double alpha = Double.NaN;

  private final SplittableRandom random;
  private final double coefficientUnit;

  public RandomProblem(long seed) {
    random = new SplittableRandom(seed);
    rows = 1 + random.nextInt(chance(0.1) ? 4 : 80);
    columns = chance(0.06) ? 130 + random.nextInt(100) : 1 + random.nextInt(chance(0.1) ? 3 : 25);
    loss = pick(Loss.values());
    intercept = chance(0.7);
    double featureUnit = powerOfTen(-8, 8);
    responseUnit = loss.classifies() ? 1 : powerOfTen(-8, 8);
    coefficientUnit = responseUnit / featureUnit;
    features = drawFeatures(featureUnit);
    witness = new double[columns + (intercept ? 1 : 0)];
    for (int j = 0; j < columns; j++) {
      witness[j] =
          j > 0 && chance(0.5)
              ? witness[j - 1]
              : chance(0.5) ? 0 : random.nextGaussian() * coefficientUnit;
    }
    witness[random.nextInt(columns)] = coefficientUnit;
    response = drawResponse();
    drawConstraints();
    infeasible = chance(0.06);
    if (infeasible) {
      drawConflict();
    }
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private double powerOfTen(double least, double most) {
    return Math.pow(10, random.nextDouble(least, most));
  }

  private double[][] drawFeatures(double unit) {
    double[][] x = new double[rows][columns];
    double independence = chance(0.3) ? powerOfTen(-4, -1) : 1;
    double spread = chance(0.3) ? 2 : 0.1;
    double mean = chance(0.3) ? powerOfTen(0, 2) : 0;
    double[] common = IntStream.range(0, rows).mapToDouble(i -> random.nextGaussian()).toArray();
    for (int j = 0; j < columns; j++) {
      double scale = unit * powerOfTen(-spread, spread);
      boolean duplicate = j > 0 && chance(0.05);
      boolean constant = chance(0.03);
      for (int i = 0; i < rows; i++) {
        double entry = constant ? 0 : 0.5 * common[i] + independence * random.nextGaussian();
        x[i][j] = duplicate ? x[i][j - 1] : scale * (mean + entry);
      }
    }
    return x;
  }

  private double[] drawResponse() {
    double[] y = new double[rows];
    double noise = chance(0.1) ? 0 : responseUnit;
    Arrays.setAll(y, i -> score(i, witness) + noise * random.nextGaussian());
    if (loss.classifies()) {
      double middle = Arrays.stream(y).average().orElse(0);
      Arrays.setAll(y, i -> i < 2 ? 1 - 2 * i : y[i] > middle ? 1 : -1);
    }
    return y;
  }

  private void drawConstraints() {
    double shrinkage = chance(0.03) ? 0 : chance(0.1) ? powerOfTen(-8, -2) : powerOfTen(-1.5, 0);
    Arrays.setAll(witness, j -> shrinkage * witness[j]);
    double start = objective(new double[witness.length]);
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      Measure measure = pick(Measure.values());
      if (chance(0.7)) {
        double slack = chance(0.1) ? powerOfTen(1, 8) : 1;
        budgets.put(measure, slack * measure.value(witness, columns));
      } else {
        double unit = Math.pow(coefficientUnit, measure == Measure.RIDGE ? 2 : 1);
        penalties.put(measure, powerOfTen(-4, 0) * start / unit);
      }
    }
    lower = chance(0.15) ? Arrays.stream(witness, 0, columns).min().orElseThrow() : lower;
    upper = chance(0.15) ? Arrays.stream(witness, 0, columns).max().orElseThrow() : upper;
    sum = chance(0.1) ? Arrays.stream(witness, 0, columns).sum() : sum;
    if (loss.classifies() && rows > 1 && chance(0.3)) {
      alpha = Math.max(0.01, meanLoss(witness, -1) * random.nextDouble(1, 1.2));
    }
  }

  /** Asks for more than a norm's budget allows, by a margin from wide to narrow. */
  private void drawConflict() {
    double[] even = new double[columns];
    Arrays.fill(even, coefficientUnit);
    Measure measure =
        pick(Measure.L1, Measure.L2, Measure.LINF, Measure.RIDGE, Measure.ELASTIC_NET);
    budgets.put(measure, measure.value(even, columns) / (1 + powerOfTen(-3, 1)));
    upper = Double.POSITIVE_INFINITY;
    if (chance(0.5)) {
      lower = coefficientUnit;
    } else {
      sum = columns * coefficientUnit;
    }
  }

  Problem problem() {
    ConvexFunction objective = lossOf(Double.isNaN(alpha) ? 0 : 1);
    for (Map.Entry<Measure, Double> penalty : penalties.entrySet()) {
      objective = objective.plus(penalty.getKey().of(columns).times(penalty.getValue()));
    }
    Problem problem = Problem.minimize(objective);
    for (Map.Entry<Measure, Double> budget : budgets.entrySet()) {
      Measure measure = budget.getKey();
      problem = problem.subjectTo(measure.name(), measure.of(columns).atMost(budget.getValue()));
    }
    if (!Double.isNaN(alpha)) {
      problem = problem.subjectTo("alpha", lossOf(-1).atMost(alpha));
    }
    if (!Double.isNaN(sum)) {
      problem = problem.subjectTo("sum", Operator.sum(columns).plus(-sum).equalToZero());
    }
    return problem.within(Domain.box(filled(lower), filled(upper)));
  }

  private double[] filled(double value) {
    double[] filled = new double[columns];
    Arrays.fill(filled, value);
    return filled;
  }

  /** The rows of one class, or all of them for class 0. */
  private IntStream rowsOf(int label) {
    return IntStream.range(0, rows).filter(i -> label == 0 || response[i] == label);
  }

  private ConvexFunction lossOf(int label) {
    Operator scores = Operator.of(Matrix.of(features).selectRows(rowsOf(label).toArray()));
    double[] y = rowsOf(label).mapToDouble(i -> response[i]).toArray();
    return loss.of(intercept ? scores.withIntercept() : scores, y, responseUnit);
  }

  private double score(int row, double[] x) {
    double score = intercept ? x[columns] : 0;
    for (int j = 0; j < columns; j++) {
      score += features[row][j] * x[j];
    }
    return score;
  }

  private double meanLoss(double[] x, int label) {
    return rowsOf(label)
        .mapToDouble(i -> loss.value(score(i, x), response[i], responseUnit))
        .average()
        .orElseThrow();
  }

  double objective(double[] x) {
    double objective = meanLoss(x, Double.isNaN(alpha) ? 0 : 1);
    for (Map.Entry<Measure, Double> penalty : penalties.entrySet()) {
      objective += penalty.getValue() * penalty.getKey().value(x, columns);
    }
    return objective;
  }

  /** Returns the largest violation: relative to a limit, or else to the coefficients' size. */
  double violation(double[] x) {
    double size = Math.max(Measure.LINF.value(x, columns), 1e-6 * coefficientUnit);
    double worst = Double.isNaN(alpha) ? 0 : meanLoss(x, -1) / alpha - 1;
    for (Map.Entry<Measure, Double> budget : budgets.entrySet()) {
      double excess = budget.getKey().value(x, columns) - budget.getValue();
      worst =
          Math.max(
              worst,
              excess
                  / (budget.getValue() > 0
                      ? budget.getValue()
                      : Math.max(size, 100 * coefficientUnit)));
    }
    for (int j = 0; j < columns; j++) {
      worst = Math.max(worst, Math.max(lower - x[j], x[j] - upper) / size);
    }
    double imbalance = Math.abs(Arrays.stream(x, 0, columns).sum() - sum);
    return Double.isNaN(sum) ? worst : Math.max(worst, imbalance / size);
  }

  @Override
  public String toString() {
    return "%s %d x %d, intercept %b, budgets %s, penalties %s, box [%.3g, %.3g], sum %.3g, alpha %.3g, unit %.1e%s"
        .formatted(
            loss,
            rows,
            columns,
            intercept,
            budgets,
            penalties,
            lower,
            upper,
            sum,
            alpha,
            coefficientUnit,
            infeasible ? ", infeasible" : "");
  }
}
