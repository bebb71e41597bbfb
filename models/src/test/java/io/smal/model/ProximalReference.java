package io.smal.model;

import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/**
 * An independent solver for a smooth loss plus an l1 penalty: FISTA with restarts and backtracking.
 *
 * @param joint whether the penalty takes each feature's l2 norm across the outputs
 */
record ProximalReference(
    DataSet data, int outputs, Definition loss, double penalty, boolean joint) {
  /** A weighted sum of losses, written from its definition. */
  interface Definition {
    /** Returns the sum at scores indexed by output and row, and adds its slopes. */
    double at(double[][] scores, double[][] slopes);
  }

  /** Returns the objective at a model's coefficients. */
  double objective(LinearModel... models) {
    double[][] point = new double[outputs][];
    for (int k = 0; k < outputs; k++) {
      point[k] = Arrays.copyOf(models[k].coefficients(), data.columns() + 1);
      point[k][data.columns()] = models[k].intercept();
    }
    return meanLoss(point, zeros()) + penalty * norm(point);
  }

  double optimum() {
    double[][] x = zeros();
    double[][] y = zeros();
    double step = 1;
    double best = Double.POSITIVE_INFINITY;
    for (int count = 0, run = 0; count < 1500; count++) {
      double[][] gradient = zeros();
      double atY = meanLoss(y, gradient);
      double[][] next = proximalStep(y, gradient, step);
      double atNext = meanLoss(next, zeros());
      double model = atY + 1e-14 * Math.abs(atY);
      for (int k = 0; k < outputs; k++) {
        for (int j = 0; j < y[k].length; j++) {
          double move = next[k][j] - y[k][j];
          model += move * (gradient[k][j] + move / (2 * step));
        }
      }
      if (!(atNext <= model)) {
        step /= 2;
        continue;
      }
      double value = atNext + penalty * norm(next);
      run = value < best ? run + 1 : 0;
      best = Math.min(best, value);
      for (int k = 0; k < outputs; k++) {
        for (int j = 0; j < y[k].length; j++) {
          y[k][j] = next[k][j] + run / (run + 3.0) * (next[k][j] - x[k][j]);
        }
      }
      x = next;
    }
    return best;
  }

  private double[][] zeros() {
    return new double[outputs][data.columns() + 1];
  }

  private double meanLoss(double[][] point, double[][] gradient) {
    Matrix features = data.features();
    double[][] scores = new double[outputs][];
    for (int k = 0; k < outputs; k++) {
      scores[k] = data.offsets();
      for (int i = 0; i < data.rows(); i++) {
        scores[k][i] += features.dotRow(i, point[k]) + point[k][data.columns()];
      }
    }
    double total = Arrays.stream(data.weights()).sum();
    double[][] slopes = new double[outputs][data.rows()];
    double sum = loss.at(scores, slopes);
    for (int k = 0; k < outputs; k++) {
      for (int i = 0; i < data.rows(); i++) {
        features.addRow(i, slopes[k][i] / total, gradient[k]);
        gradient[k][data.columns()] += slopes[k][i] / total;
      }
    }
    return sum / total;
  }

  private double[][] proximalStep(double[][] from, double[][] gradient, double step) {
    double[][] moved = zeros();
    double[][] shrunk = zeros();
    for (int k = 0; k < outputs; k++) {
      for (int j = 0; j < from[k].length; j++) {
        moved[k][j] = from[k][j] - step * gradient[k][j];
      }
    }
    for (int k = 0; k < outputs; k++) {
      for (int j = 0; j < from[k].length; j++) {
        double size = j < data.columns() ? size(moved, k, j) : Double.POSITIVE_INFINITY;
        shrunk[k][j] = size <= step * penalty ? 0 : moved[k][j] * (1 - step * penalty / size);
      }
    }
    return shrunk;
  }

  private double size(double[][] point, int output, int j) {
    return joint
        ? Math.sqrt(Arrays.stream(point).mapToDouble(row -> row[j] * row[j]).sum())
        : Math.abs(point[output][j]);
  }

  private double norm(double[][] point) {
    double sum = 0;
    for (int k = 0; k < (joint ? 1 : outputs); k++) {
      for (int j = 0; j < data.columns(); j++) {
        sum += size(point, k, j);
      }
    }
    return sum;
  }
}
