package io.smal.bench;

import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.KernelFormula;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ResidentMatrix;
import io.smal.internal.backend.Screen;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Stepper;
import io.smal.internal.backend.Submatrix;
import io.smal.internal.linalg.Rounding;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/**
 * Computes on the CPU what a card would.
 *
 * @param matrixBytes counts the matrices that are uploaded, and not gathered
 */
record EmulatedCard(Backend cpu, LongAdder matrixBytes) implements Accelerator {
  /** So many points' kernel values stay in the first cache. */
  private static final int TILE = 512;

  @Override
  public String name() {
    return CountedCard.NAME;
  }

  @Override
  public ResidentMatrix load(Matrix matrix) {
    matrixBytes.add(Request.bytesOf(matrix));
    return new Resident(cpu, matrix);
  }

  @Override
  public boolean factor(double[][] lower) {
    return cpu.factor(lower);
  }

  @Override
  public boolean eliminate(double[][] lower, int order, int pivots) {
    return cpu.eliminate(lower, order, pivots);
  }

  @Override
  public Optional<Stepper> stepper(SmoothProblem problem) {
    return Optional.of(new EmulatedStepper(problem));
  }

  @Override
  public void close() {
    cpu.close();
  }

  /** The list holds the products that were last screened. */
  private record Resident(Backend cpu, Matrix matrix, Products products, List<double[]> screened)
      implements ResidentMatrix {
    Resident(Backend cpu, Matrix matrix) {
      this(cpu, matrix, cpu.load(matrix), new ArrayList<>());
    }

    @Override
    public int[] screen(double[][] u, List<Screen> screens) {
      double[][] g = new double[u.length][matrix.columns()];
      products.multiplyTransposedBlock(u, g);
      screened.addAll(Arrays.asList(g));
      int each = u.length / screens.size();
      return IntStream.range(0, screens.size())
          .map(
              s ->
                  EmulatedScreen.apply(
                      screens.get(s), Arrays.copyOfRange(g, s * each, (s + 1) * each)))
          .toArray();
    }

    @Override
    public void downloadKept(int[] kept, double[][] g) {
      for (int k = 0; k < g.length; k++) {
        System.arraycopy(screened.get(k), 0, g[k], 0, matrix.columns());
      }
      screened.clear();
    }

    @Override
    public ResidentMatrix gather(Submatrix part, Matrix copy) {
      return new Resident(cpu, copy);
    }

    @Override
    public void kernelSums(KernelFormula kernel, int[] sources, double[] factors, double[] sums) {
      cpu.inParallel(
          (sums.length + TILE - 1) / TILE,
          tile -> {
            int first = tile * TILE;
            double[] high = new double[Math.min(TILE, sums.length - first)];
            double[] low = new double[high.length];
            for (int k = 0; k < sources.length; k++) {
              double[] values = column(kernel, sources[k], first, high.length);
              for (int i = 0; i < values.length; i++) {
                double term = factors[k] * values[i];
                low[i] += Rounding.ofSum(high[i], term, high[i] + term);
                high[i] += term;
              }
            }
            for (int i = 0; i < high.length; i++) {
              sums[first + i] = high[i] + low[i];
            }
          });
    }

    private double[] column(KernelFormula kernel, int source, int first, int count) {
      double[] values = new double[count];
      boolean polynomial = kernel.degree() > 0;
      for (int feature = 0; feature < matrix.rows(); feature++) {
        double[] row = ((DenseMatrix) matrix).doubleRow(feature);
        double z = row[source];
        for (int i = 0; i < count; i++) {
          double x = row[first + i];
          values[i] += polynomial ? x * z : (x - z) * (x - z);
        }
      }
      for (int i = 0; i < count; i++) {
        values[i] =
            polynomial
                ? Math.pow(1 + values[i], kernel.degree())
                : Math.exp(-kernel.gamma() * values[i]);
      }
      return values;
    }

    @Override
    public void multiply(double[] x, double[] z) {
      products.multiply(x, z);
    }

    @Override
    public void multiplyTransposed(double[] u, double[] g) {
      products.multiplyTransposed(u, g);
    }

    @Override
    public void multiplyBlock(double[][] x, double[][] z) {
      products.multiplyBlock(x, z);
    }

    @Override
    public void multiplyTransposedBlock(double[][] u, double[][] g) {
      products.multiplyTransposedBlock(u, g);
    }

    @Override
    public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
      products.moments(weights, shift, sums, squares);
    }

    @Override
    public void gram(
        double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
      products.gram(weights, columns, shift, lower, sums);
    }

    @Override
    public Matrix selectColumns(int[] columns) {
      return products.selectColumns(columns);
    }

    @Override
    public void close() {
      products.close();
    }
  }
}
