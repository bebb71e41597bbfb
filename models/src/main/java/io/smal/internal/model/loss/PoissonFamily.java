package io.smal.internal.model.loss;

import io.smal.ConvexFunction;
import io.smal.Losses;
import io.smal.Operator;
import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/** Counts whose mean is {@code exp(s)}. */
public record PoissonFamily() implements Family {
  @Override
  public ConvexFunction mean(Operator scores, Observations rows) {
    double[] weights = rows.data().weights();
    double[][] counts = rows.targets();
    for (double[] response : counts) {
      for (int i = 0; i < response.length; i++) {
        if (response[i] < 0 && weights[i] > 0) {
          throw new IllegalArgumentException(
              "the poisson loss needs counts of at least 0, but data row "
                  + (i + 1)
                  + " has "
                  + Names.of(response[i]));
        }
      }
    }
    return Losses.poisson(
            scores.forOutputs(counts.length),
            Vectors.repeat(weights, counts.length),
            Vectors.joined(counts))
        .times(rows.inverseWeight());
  }

  /** The log of the counts over the exposures, which are taken relative to the largest. */
  @Override
  public double[] bestIntercepts(Observations rows) {
    double[] weights = rows.data().weights();
    double[] offsets = rows.data().offsets();
    double largest =
        Arrays.stream(Vectors.where(weights.length, i -> weights[i] > 0))
            .mapToDouble(i -> offsets[i])
            .max()
            .orElseThrow();
    double exposure = Vectors.mean(weights, i -> Math.exp(offsets[i] - largest));
    return Arrays.stream(rows.targets())
        .mapToDouble(counts -> Vectors.mean(weights, i -> counts[i]))
        .map(mean -> (mean > 0 ? Math.log(mean / exposure) : 0) - largest)
        .toArray();
  }

  @Override
  public double[][] slopes(Observations rows, double[][] scores) {
    return rows.slopes(scores, (count, score) -> Math.exp(score) - count);
  }

  @Override
  public double prediction(double score) {
    return Math.exp(score);
  }

  @Override
  public Predicted predicted(boolean twoClasses) {
    return Predicted.NUMBER;
  }
}
