package io.smal.model;

import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solution;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.constraint.Restriction;
import io.smal.internal.model.validation.OrderStatistic;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;

/**
 * Classification that protects one class, which has y = -1. It minimises the other class's mean
 * loss plus the penalties, with the protected class's mean loss at most alpha.
 *
 * <p>That bound is on the training rows. For a promise about new rows, give a {@link #delta}.
 */
public final class NeymanPearson extends LinearEstimator<NeymanPearson> {
  /**
   * A fitted classifier.
   *
   * @param model the model, with the multiplier {@code alpha} in its summary
   * @param protectedLoss the protected class's mean loss on the training rows
   * @param protectedError the share of protected training rows that are misclassified
   * @param otherError the share of the other rows that are misclassified
   * @param heldOut how the threshold was set, if a delta was given
   */
  public record Result(
      LinearModel model,
      double protectedLoss,
      double protectedError,
      double otherError,
      Optional<HeldOut> heldOut) {}

  /**
   * The protected rows that set the threshold.
   *
   * @param rows how many were held out
   * @param rank the threshold's place among their scores, from 1 for the lowest
   * @param threshold the other class is predicted only strictly above it
   * @param error the share of them that are misclassified
   */
  public record HeldOut(int rows, int rank, double threshold, double error) {}

  private record Guarantee(OptionalDouble delta, double share, long seed, boolean onTraining) {}

  private final String label;
  private final double alpha;
  private final Loss loss;
  private final Guarantee guarantee;

  private NeymanPearson(
      String label, double alpha, Loss loss, Guarantee guarantee, Options options) {
    super(options);
    this.label = label;
    this.alpha = alpha;
    this.loss = loss;
    this.guarantee = guarantee;
  }

  /** Returns the estimator that keeps a class's mean hinge loss at or below alpha. */
  public static NeymanPearson protecting(String label, double alpha) {
    Guarantee none = new Guarantee(OptionalDouble.empty(), 0.5, 0, false);
    return new NeymanPearson(
        label, Require.positive("alpha", alpha), Loss.hinge(), none, new Options());
  }

  @Override
  NeymanPearson with(Options changed) {
    return new NeymanPearson(label, alpha, loss, guarantee, changed);
  }

  private NeymanPearson with(OptionalDouble delta, double share, long seed) {
    return new NeymanPearson(
        label, alpha, loss, new Guarantee(delta, share, seed, guarantee.onTraining), options);
  }

  /** Chooses the loss of both classes: hinge, logistic or absolute. */
  public NeymanPearson loss(Loss loss) {
    Require.that(
        loss.needsClasses() || loss.equals(Loss.absolute()),
        "a Neyman-Pearson loss must be hinge, logistic or absolute, not " + loss);
    return new NeymanPearson(label, alpha, loss, guarantee, options);
  }

  /**
   * Holds out protected rows and sets the threshold on them. The chance, over samples, that the
   * protected class's true error rate exceeds alpha is then at most delta.
   */
  public NeymanPearson delta(double delta) {
    Require.share("with a delta, alpha", alpha);
    return with(OptionalDouble.of(Require.share("delta", delta)), guarantee.share, guarantee.seed);
  }

  /**
   * Sets the lowest threshold that misclassifies at most the share alpha of the protected training
   * rows. The mean loss usually far exceeds the error rate, so this catches more of the other
   * class. It promises nothing of new rows, and a {@link #delta} overrules it.
   */
  public NeymanPearson matchingErrorRate() {
    Require.share("as an error rate, alpha", alpha);
    Guarantee matching = new Guarantee(guarantee.delta, guarantee.share, guarantee.seed, true);
    return new NeymanPearson(label, alpha, loss, matching, options);
  }

  /** Sets the share of the protected rows that a delta holds out. The default is half. */
  public NeymanPearson holdOut(double share) {
    return with(guarantee.delta, Require.share("the held-out share", share), guarantee.seed);
  }

  /** Sets the seed that chooses the held-out rows. The default is 0. */
  public NeymanPearson seed(long seed) {
    return with(guarantee.delta, guarantee.share, seed);
  }

  Loss loss() {
    return loss;
  }

  double alpha() {
    return alpha;
  }

  NeymanPearson withoutDelta() {
    return with(OptionalDouble.empty(), guarantee.share, guarantee.seed);
  }

  Classes classes(DataSet data) {
    return Classes.against(data, label);
  }

  /** Fits a classifier. */
  public Result fit(DataSet data) {
    long start = System.nanoTime();
    Classes classes = classes(data);
    int[] held = thresholdRows(data);
    DataSet training =
        held.length == 0
            ? data
            : data.selectRows(Vectors.where(data.rows(), i -> Arrays.binarySearch(held, i) < 0));
    double[] targets = classes.targets(training);
    Formulation formulation = Formulation.of(options, training);
    Operator scores = formulation.scores(training.features());
    double[] protectedWeights = weightsOf(-1, targets, training);
    List<Restriction> bound =
        List.of(
            Restriction.of(
                Options.ALPHA, loss.mean(scores, targets, protectedWeights).atMost(alpha)));
    Problem problem =
        formulation.problem(loss.mean(scores, targets, weightsOf(1, targets, training)));
    Solution solution = options.solver.solve(Restriction.impose(bound, problem));
    LinearModel model = formulation.model(solution).withLoss(loss);
    Optional<HeldOut> heldOut =
        held.length == 0
            ? Optional.empty()
            : Optional.of(threshold(model.predict(data.selectRows(held)).scores()));
    double threshold = heldOut.map(HeldOut::threshold).orElse(0.0);
    if (heldOut.isEmpty() && guarantee.onTraining) {
      RocCurve curve = RocCurve.of(model.predict(training).scores(), classes, training);
      threshold = curve.withFalsePositiveRate(alpha).threshold();
    }
    model = model.withClasses(classes.withThreshold(threshold));
    Predictions predictions = model.predict(training);
    return new Result(
        model.diagnosed(training, formulation, bound).timedSince(start),
        loss.mean(predictions.scores(), targets, protectedWeights),
        predictions.metric(Metric.FALSE_POSITIVE_RATE),
        predictions.metric(Metric.FALSE_NEGATIVE_RATE),
        heldOut);
  }

  private static double[] weightsOf(int sign, double[] targets, DataSet data) {
    double[] weights = data.weights();
    Arrays.setAll(weights, i -> targets[i] == sign ? weights[i] : 0);
    return weights;
  }

  /** Returns the rows that a delta holds out, in increasing order. */
  int[] thresholdRows(DataSet data) {
    if (guarantee.delta.isEmpty()) {
      return new int[0];
    }
    double[] weights = weightsOf(-1, classes(data).targets(data), data);
    int[] rows = Vectors.where(weights.length, i -> weights[i] > 0);
    Require.that(
        Arrays.stream(rows).allMatch(i -> weights[i] == weights[rows[0]]),
        "delta's guarantee needs the rows of '" + label + "' to have equal weights");
    // The nudge keeps a product such as 0.29 * 100 from rounding down.
    int count = Math.min(rows.length - 1, (int) (guarantee.share * rows.length + 1e-9));
    double delta = guarantee.delta.orElseThrow();
    long needed = OrderStatistic.fewestRows(alpha, delta);
    Require.that(
        count >= needed,
        ("alpha " + Names.of(alpha) + " with delta " + Names.of(delta))
            + (" needs at least " + needed + " held-out rows of '" + label + "'")
            + (", but the held-out share of its " + rows.length + " rows is " + count)
            + "; add rows, hold out more, or raise alpha or delta");
    return Arrays.stream(Vectors.shuffle(rows, new Random(guarantee.seed)), 0, count)
        .sorted()
        .toArray();
  }

  private HeldOut threshold(double[] scores) {
    Arrays.sort(scores);
    int rank = OrderStatistic.rank(scores.length, alpha, guarantee.delta.orElseThrow());
    double threshold = scores[rank - 1];
    long above = Arrays.stream(scores).filter(score -> score > threshold).count();
    return new HeldOut(scores.length, rank, threshold, (double) above / scores.length);
  }
}
