package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Columns;
import java.util.Arrays;

/**
 * A sweep of a {@link ScoresModel}. It starts from the exact slopes, and goes on as if the diagonal
 * {@code D >= H} were the Hessian in the scores. So it descends, and reads each column as cheaply
 * as for a sum over rows.
 */
final class DiagonalPass implements LossModel.Pass {
  private final ScoresModel model;
  private final Columns columns;
  private final double[] scales;
  private final int[] outputOf;

  /** The change in the scores' slopes since the anchor: at the start of the sweep, and now. */
  private final double[][] atStart;

  private final double[][] swept;

  /** For each output, the sum of what the sweep has added to its slopes. */
  private final double[] sums;

  DiagonalPass(ScoresModel model) {
    this.model = model;
    columns = model.columns;
    scales = model.scales;
    outputOf = model.outputOf;
    atStart = new double[model.outputs][model.rows];
    swept = new double[model.outputs][model.rows];
    sums = new double[model.outputs];
  }

  @Override
  public void begin(double unit) {
    if (model.hasDrifted()) {
      model.slopeChange(model.drift, atStart);
    } else {
      Arrays.stream(atStart).forEach(ofOutput -> Arrays.fill(ofOutput, 0));
    }
    for (int o = 0; o < model.outputs; o++) {
      System.arraycopy(atStart[o], 0, swept[o], 0, model.rows);
    }
    Arrays.fill(sums, 0);
  }

  @Override
  public double curvature(int k) {
    return model.curvature(k);
  }

  /** Returns {@code A' D A} for the centred columns A. Different outputs do not meet in it. */
  @Override
  public double[][] hessian(int first, int count) {
    ScoreExpansion expansion = model.expansion;
    double[][] majorant = new double[count][count];
    for (int i = 0, k = first; i < count; i++, k++) {
      majorant[i][i] = curvature(k);
      int o = outputOf[k];
      double[] weighted = null;
      for (int j = 0, l = first; j < i; j++, l++) {
        if (outputOf[l] == o) {
          if (weighted == null) {
            weighted = new double[model.rows];
            columns.addWeighted(k, 1, expansion.diagonal[o], weighted);
          }
          double centring = expansion.totals[o] * model.mean(k) * model.mean(l);
          majorant[i][j] =
              majorant[j][i] = scales[k] * scales[l] * (columns.dot(l, weighted) - centring);
        }
      }
    }
    return majorant;
  }

  @Override
  public double slope(int k) {
    int o = outputOf[k];
    return model.slopes[k] + scales[k] * (columns.dot(k, swept[o]) - model.mean(k) * sums[o]);
  }

  @Override
  public void step(int k, double step) {
    int o = outputOf[k];
    columns.addWeighted(k, scales[k] * step, model.expansion.diagonal[o], swept[o]);
    sums[o] += scales[k] * step * model.expansion.totals[o] * model.mean(k);
  }

  @Override
  public void end(double[] image) {
    int rows = model.rows;
    for (int o = 0; o < model.outputs; o++) {
      model.vectors.addScaled(-1, atStart[o], swept[o], rows);
      System.arraycopy(swept[o], 0, image, o * rows, rows);
      image[model.outputs * rows + o] = sums[o];
    }
  }
}
