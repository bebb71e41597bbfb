package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import io.smal.internal.linalg.Vectors;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.function.Consumer;

/** Carries an atom's Hessian through its map: adds {@code factor A' H A} to a lower triangle. */
final class RowCurvature implements Atom.Curvature {
  private final LinearPart linear;
  private final double[] diagonal;
  private final CachedGram gram;
  private double factor;
  private int[] variables = {};
  private double[][] lower = {};
  private int[] position = {};
  private double[] outer = {};

  RowCurvature(LinearPart linear) {
    this.linear = linear;
    this.gram = new CachedGram(linear);
    this.diagonal = new double[linear.map().rows()];
  }

  void add(Consumer<Atom.Curvature> hessian, double factor, int[] variables, double[][] lower) {
    this.factor = factor;
    this.variables = Maps.below(variables, linear.map().variables());
    this.lower = lower;
    position = new int[linear.map().variables()];
    outer = new double[this.variables.length];
    Arrays.fill(position, -1);
    for (int k = 0; k < this.variables.length; k++) {
      position[variables[k]] = k;
    }
    Arrays.fill(diagonal, 0);
    hessian.accept(this);
    if (linear.map().matrix() instanceof SparseMatrix matrix && Maps.isSmall(linear.map())) {
      addSparse(matrix);
    } else {
      addGram();
    }
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public void addOuter(double height, double[] v, int from, int to) {
    AffineMap map = linear.map();
    if (to - from == v.length && !Maps.isSmall(map)) {
      addOuterOfAllRows(height, v);
      return;
    }
    Arrays.fill(outer, 0);
    double total = 0;
    for (int i = from; i < to; i++) {
      if (v[i] != 0) {
        total += map.signs()[i] * v[i];
        Maps.Row row = Maps.row(map, i);
        for (int k = 0; k < row.indices().length; k++) {
          if (position[row.indices()[k]] >= 0) {
            outer[position[row.indices()[k]]] += v[i] * row.values()[k];
          }
        }
      }
    }
    for (int a = 0; a < outer.length && variables[a] < map.shift().length; a++) {
      outer[a] -= total * map.shift()[variables[a]] * map.scales()[variables[a]];
    }
    Triangles.addOuter(factor * height, outer, lower);
  }

  private void addOuterOfAllRows(double height, double[] v) {
    double[] signed = new double[v.length];
    Vectors.addWeighted(1, v, linear.map().signs(), signed);
    double[] product = new double[position.length];
    linear.transpose(signed, product);
    Triangles.addOuter(factor * height, Maps.pick(product, variables), lower);
  }

  private void addSparse(SparseMatrix matrix) {
    int[] indices = matrix.indices();
    double[] values = matrix.values();
    double[] scales = linear.map().scales();
    for (int i = 0; i < diagonal.length; i++) {
      for (int k = matrix.start(i); diagonal[i] != 0 && k < matrix.end(i); k++) {
        double height = factor * diagonal[i] * values[k] * scales[indices[k]];
        for (int l = matrix.start(i); position[indices[k]] >= 0 && l <= k; l++) {
          if (position[indices[l]] >= 0) {
            lower[position[indices[k]]][position[indices[l]]] +=
                height * values[l] * scales[indices[l]];
          }
        }
      }
    }
  }

  private void addGram() {
    AffineMap map = linear.map();
    int[] columns = Maps.below(variables, map.matrix().columns());
    double[] scales = Maps.pick(map.scales(), columns);
    int[] at = gram.cover(diagonal, columns);
    for (int a = 0; a < columns.length; a++) {
      double height = factor * scales[a];
      double[] gramRow = gram.row(at[a]);
      double[] target = lower[a];
      for (int b = 0; b <= a; b++) {
        target[b] += height * scales[b] * gramRow[at[b]];
      }
    }
    if (map.intercept() >= 0 && position[map.intercept()] >= 0) {
      double[] border = lower[position[map.intercept()]];
      for (int a = 0; a < columns.length; a++) {
        border[a] += factor * scales[a] * gram.sum(at[a]);
      }
      border[position[map.intercept()]] += factor * gram.weight();
    }
  }
}
