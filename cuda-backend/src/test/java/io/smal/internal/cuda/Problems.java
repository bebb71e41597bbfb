package io.smal.internal.cuda;

import io.smal.ConvexFunction;
import io.smal.Domain;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Small regressions through the public API: every loss, measure and kind of constraint. */
final class Problems {
  static final int ROWS = 40;
  static final int COLUMNS = 8;

  private Problems() {}

  private static Operator predictions(Storage storage) {
    return Operator.of(Specimen.of(storage, ROWS, COLUMNS, 0.3).matrix()).withIntercept();
  }

  static double[] response() {
    Matrix features = Specimen.of(Storage.DOUBLE, ROWS, COLUMNS, 0.3).matrix();
    double[] truth = {1, 1, 1, 0, 0, -2, -2, 0.5};
    Random noise = new Random(4);
    return IntStream.range(0, ROWS)
        .mapToDouble(i -> features.dotRow(i, truth) + noise.nextGaussian())
        .toArray();
  }

  private static Operator residuals(Storage storage) {
    return predictions(storage).minus(response());
  }

  /** Positive where the sign of the response is missed. */
  private static Operator errors() {
    return predictions(Storage.DOUBLE)
        .withSigns(Arrays.stream(response()).map(y -> y > 0 ? -1 : 1).toArray());
  }

  static ConvexFunction squaredError(Storage storage) {
    return Functions.mean(Elementwise.halfSquare(), residuals(storage));
  }

  private static ConvexFunction l1() {
    return Functions.l1().of(Operator.identity(COLUMNS));
  }

  static Problem fusedLasso(Storage storage) {
    return fusedLasso(squaredError(storage), COLUMNS);
  }

  static Problem fusedLasso(ConvexFunction loss, int columns) {
    return Problem.minimize(loss)
        .subjectTo("l1", Functions.l1().of(Operator.identity(columns)).atMost(4))
        .subjectTo("tv", Functions.l1().of(Operator.differences(columns)).atMost(2));
  }

  private static Map<String, ConvexFunction> losses() {
    Operator residuals = residuals(Storage.DOUBLE);
    double[] weights = new Random(5).doubles(ROWS, 0, 0.05).toArray();
    Map<String, ConvexFunction> losses = new LinkedHashMap<>();
    losses.put("squared", squaredError(Storage.DOUBLE));
    losses.put("weighted", Functions.sum(Elementwise.halfSquare(), residuals, weights));
    losses.put("absolute", Functions.mean(Elementwise.absolute(), residuals));
    losses.put("quantile", Functions.mean(Elementwise.quantile(0.8), residuals));
    losses.put("huber", Functions.mean(Elementwise.huber(1), residuals));
    losses.put("logistic", Functions.mean(Elementwise.softplus(), errors()));
    losses.put("hinge", Functions.mean(Elementwise.positivePart(), errors().plus(1)));
    losses.put("root", Functions.l2().of(residuals));
    losses.put("chebyshev", Functions.linf().of(residuals));
    losses.put("cvar", Functions.cvar(0.8).of(errors().plus(1)));
    losses.put("maximum", Functions.max().of(errors().plus(1)));
    return losses;
  }

  private static Map<String, ConvexFunction> measures() {
    Operator identity = Operator.identity(COLUMNS);
    Operator edges =
        Operator.edgeDifferences(COLUMNS, new int[] {0, 0, 2, 3, 6}, new int[] {1, 5, 5, 7, 7});
    Map<String, ConvexFunction> measures = new LinkedHashMap<>();
    measures.put("l1", l1());
    measures.put("l2", Functions.l2().of(identity));
    measures.put("linf", Functions.linf().of(identity));
    measures.put("ridge", Functions.halfSquaredNorm().of(identity));
    measures.put("elastic net", l1().plus(Functions.halfSquaredNorm().of(identity)));
    measures.put("groups", Functions.groupNorms(3, 2, 3));
    measures.put("total variation", Functions.l1().of(Operator.differences(COLUMNS)));
    measures.put("trend", Functions.l1().of(Operator.secondDifferences(COLUMNS)));
    measures.put("graph", Functions.l1().of(edges));
    return measures;
  }

  static Stream<Named<Problem>> all() {
    Map<String, Problem> all = new LinkedHashMap<>();
    ConvexFunction squared = squaredError(Storage.DOUBLE);
    losses()
        .forEach(
            (name, loss) ->
                all.put(name + " loss", Problem.minimize(loss).subjectTo("l1", l1().atMost(2))));
    measures()
        .forEach(
            (name, measure) -> {
              all.put(
                  name + " budget", Problem.minimize(squared).subjectTo(name, measure.atMost(1)));
              all.put(name + " penalty", Problem.minimize(squared.plus(measure.times(0.3))));
            });
    for (Storage storage : Storage.values()) {
      all.put("fused lasso on " + storage, fusedLasso(storage));
    }
    all.put("box", Problem.minimize(squared).within(Domain.box(-1, 0.5)));
    all.put("simplex", Problem.minimize(squared).within(Domain.simplex()));
    all.put(
        "linear inequalities",
        Problem.minimize(squared).subjectTo("rising", Operator.differences(COLUMNS).atLeastZero()));
    all.put(
        "a loss as a limit",
        Problem.minimize(l1()).subjectTo("hinge", losses().get("hinge").atMost(0.5)));
    return all.entrySet().stream().map(entry -> Named.of(entry.getKey(), entry.getValue()));
  }
}
