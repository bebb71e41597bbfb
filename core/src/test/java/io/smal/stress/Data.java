package io.smal.stress;

import io.smal.Loss;
import io.smal.Operator;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The data and loss of a linear model. The intercept, if any, is the last variable.
 *
 * @param unit the size of the response's noise, which Huber's delta follows
 */
record Data(Loss loss, double[][] x, double[] y, boolean intercept, double unit, Storage storage) {

  /** Draws a response or classes that follow the standardised features, with noise. */
  static Data draw(
      Draw draw, Loss loss, double[][] x, boolean intercept, double unit, Storage storage) {
    int n = x.length;
    double[] signal = draw.gaussians(n);
    for (int j = 0; j < x[0].length; j++) {
      double[] column = Vectors.column(x, j);
      double mean = Vectors.mean(column);
      double[] centred = Vectors.normalized(Vectors.of(n, i -> column[i] - mean));
      Vectors.addTo(
          signal, Math.sqrt(n) * draw.gaussian() * (loss.classifies() ? 0.5 : 1), centred);
    }
    if (loss.classifies()) {
      double[] y = Vectors.of(n, i -> i < 2 ? 1 - 2 * i : Math.copySign(1, signal[i]));
      return new Data(loss, x, y, intercept, 1, storage);
    }
    return new Data(loss, x, Vectors.of(n, i -> unit * signal[i]), intercept, unit, storage);
  }

  int columns() {
    return x[0].length;
  }

  /** Returns the programme that minimises the mean loss. */
  Program program() {
    return program(0);
  }

  /** As {@link #program()}, on the rows of one class, or on all for class 0. */
  Program program(int label) {
    Program program = new Program(sizes());
    program.add(meanLoss(label));
    if (intercept && !loss.classifies()) {
      program.origin[columns()] = Vectors.mean(y);
    }
    return program;
  }

  /** A coefficient's size moves the score by a unit over a typical deviation of its column. */
  private double[] sizes() {
    int p = columns();
    double[] sizes = new double[intercept ? p + 1 : p];
    double offset = unit + Math.abs(Vectors.median(y));
    for (int j = 0; j < p; j++) {
      double[] column = Vectors.column(x, j);
      double middle = Vectors.median(column);
      double[] deviations =
          Arrays.stream(column).map(v -> Math.abs(v - middle)).filter(v -> v > 0).toArray();
      double spread = deviations.length > 0 ? Vectors.median(deviations) : Math.abs(middle);
      sizes[j] = spread > 0 ? unit / spread : 0;
      offset += Math.abs(middle) * sizes[j];
    }
    double largest = Arrays.stream(sizes).max().orElseThrow();
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] = j == p ? offset : sizes[j] > 0 ? sizes[j] : largest > 0 ? largest : unit;
    }
    return sizes;
  }

  /** Returns the mean loss of the rows of one class, or of all for class 0. */
  Expression meanLoss(int label) {
    int[] chosen = IntStream.range(0, y.length).filter(i -> label == 0 || y[i] == label).toArray();
    Matrix features = storage.of(x).selectRows(chosen);
    double[] targets = Vectors.of(chosen.length, i -> y[chosen[i]]);
    List<Row> rows =
        IntStream.range(0, chosen.length).mapToObj(i -> row(features, i, targets[i])).toList();
    Operator scores = Operator.of(features);
    return new Expression(
        List.of(new Term(1.0 / chosen.length, shape(loss, unit), rows)),
        loss.of(intercept ? scores.withIntercept() : scores, targets, unit));
  }

  /** The residual, or what the margin lacks. It reads the entries as they are stored. */
  private Row row(Matrix features, int i, double target) {
    int p = columns();
    double sign = loss.classifies() ? -target : -1;
    double offset = !loss.classifies() ? target : loss == Loss.HINGE ? 1 : 0;
    return Row.of(
        Vectors.of(intercept ? p + 1 : p, j -> sign * (j < p ? features.get(i, j) : 1)), offset);
  }

  static Shape.Separable shape(Loss loss, double unit) {
    return switch (loss) {
      case SQUARED -> new Shape.Square();
      case ABSOLUTE -> new Shape.Kinked(-1, 1);
      case QUANTILE -> new Shape.Kinked(Loss.TAU - 1, Loss.TAU);
      case HUBER -> new Shape.Huber(unit / 2);
      case HINGE -> new Shape.Kinked(0, 1);
      case LOGISTIC -> new Shape.Softplus();
    };
  }

  @Override
  public String toString() {
    return "%s %d x %d %s%s"
        .formatted(loss, y.length, columns(), storage, intercept ? ", intercept" : "");
  }
}
