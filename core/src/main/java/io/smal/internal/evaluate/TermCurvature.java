package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Coupled;
import io.smal.internal.atom.FiniteDifferences;
import io.smal.internal.atom.Smoother;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Forms a term's Hessian {@code A' H A}. Where the atom's H is a diagonal plus terms of rank one,
 * {@link RowCurvature} takes a Gram matrix. Otherwise each column comes from a product with H,
 * which spares a matrix of the rows' order.
 */
final class TermCurvature {
  private final Atom atom;
  private final Smoother smoother;
  private final LinearPart linear;
  private @Nullable RowCurvature byRows;

  TermCurvature(Atom atom, Smoother smoother, LinearPart linear) {
    this.atom = atom;
    this.smoother = smoother;
    this.linear = linear;
  }

  /** As {@link TermEvaluator#addCurvature}, at the rows z, where the atom's gradient is u. */
  void add(double[] z, double[] u, double factor, int[] variables, double[][] lower) {
    if (atom instanceof Coupled coupled) {
      double[][] hessian = byColumns(variables, coupled.hessian(z, u)::multiplyRows);
      for (int a = 0; a < hessian.length; a++) {
        for (int b = 0; b <= a; b++) {
          lower[a][b] += factor * hessian[a][b];
        }
      }
    } else if (atom.differenced() && z.length > variables.length) {
      FiniteDifferences.factor(
          byColumns(
              variables, (v, out) -> FiniteDifferences.hessianTimes(atom, smoother, z, u, v, out)),
          (height, column) -> Triangles.addOuter(factor * height, column, lower));
    } else {
      byRows = byRows == null ? new RowCurvature(linear) : byRows;
      byRows.add(receiver -> atom.curvature(smoother, z, u, receiver), factor, variables, lower);
    }
  }

  /** Returns the Hessian in those of the variables that the map reads. */
  private double[][] byColumns(int[] variables, BiConsumer<double[], double[]> timesH) {
    int[] read = Maps.below(variables, linear.map().variables());
    double[] signs = linear.map().signs();
    double[][] hessian = new double[read.length][];
    double[] column = new double[signs.length];
    double[] product = new double[signs.length];
    for (int a = 0; a < read.length; a++) {
      double[] vector = new double[linear.map().variables()];
      vector[read[a]] = 1;
      linear.apply(vector, 0, column);
      timesH.accept(column, product);
      Arrays.setAll(product, i -> signs[i] * product[i]);
      vector[read[a]] = 0;
      linear.transpose(product, vector);
      hessian[a] = Maps.pick(vector, read);
    }
    return hessian;
  }
}
