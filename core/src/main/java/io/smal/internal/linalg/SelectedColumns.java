package io.smal.internal.linalg;

import io.smal.matrix.BlockMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The linear part of an uncentred map in some of its variables, with products in compensated
 * arithmetic. They cost about thirty times what a backend's do.
 */
public final class SelectedColumns {
  private final AffineMap map;
  private final int[] variables;
  private final int columns;

  /** For a sparse matrix, the place of each column among the variables, or -1. */
  private final int[] placeOfColumn;

  /** Of a block matrix, the selected columns. */
  private final @Nullable BlockMatrix block;

  private final int[] places;
  private final double[] entries;

  /** Selects those of the given increasing variables that the map reads. */
  public SelectedColumns(AffineMap map, int[] wanted) {
    this.map = map;
    int[] read = Maps.below(wanted, map.matrix().columns());
    columns = read.length;
    boolean intercept = Arrays.binarySearch(wanted, map.intercept()) >= 0;
    variables = Arrays.copyOf(read, columns + (intercept ? 1 : 0));
    if (intercept) {
      variables[columns] = map.intercept();
    }
    places = Maps.range(variables.length);
    entries = new double[variables.length];
    block = map.matrix() instanceof BlockMatrix whole ? whole.selectColumns(read) : null;
    boolean sparse = columns > 0 && map.matrix() instanceof SparseMatrix;
    placeOfColumn = new int[sparse ? map.matrix().columns() : 0];
    Arrays.fill(placeOfColumn, -1);
    for (int k = 0; sparse && k < columns; k++) {
      placeOfColumn[read[k]] = k;
    }
  }

  public int count() {
    return variables.length;
  }

  public int variable(int place) {
    return variables[place];
  }

  public double scale(int place) {
    return place < columns ? map.scales()[variables[place]] : 1;
  }

  /** Reads a row, without its sign and the scales, and returns how many entries it has. */
  public int load(int row) {
    int count = 0;
    if (block != null) {
      count = block.load(row, places, entries);
    } else if (columns > 0 && map.matrix() instanceof SparseMatrix sparse) {
      for (int k = sparse.start(row), end = sparse.end(row); k < end; k++) {
        int place = placeOfColumn[sparse.indices()[k]];
        if (place >= 0) {
          places[count] = place;
          entries[count++] = sparse.values()[k];
        }
      }
    } else {
      for (Matrix matrix = map.matrix(); count < columns; count++) {
        entries[count] = matrix.get(row, variables[count]);
      }
    }
    if (columns < variables.length) {
      places[count] = columns;
      entries[count++] = 1;
    }
    return count;
  }

  /** Returns the place among the variables of an entry of the loaded row. */
  public int place(int k) {
    return places[k];
  }

  public double entry(int k) {
    return entries[k];
  }

  /** Returns {@code A x + share b}, each row rounded once. The coefficients are scales times x. */
  public double[] multiply(double[] x, double share) {
    double[] coefficients = new double[variables.length];
    for (int place = 0; place < coefficients.length; place++) {
      coefficients[place] = scale(place) * x[variables[place]];
    }
    double[] z = new double[map.rows()];
    for (int i = 0; i < z.length; i++) {
      double high = share * map.signs()[i] * map.offsets()[i];
      double low = 0;
      for (int k = 0, count = load(i); k < count; k++) {
        double product = entries[k] * coefficients[places[k]];
        double sum = high + product;
        low += Rounding.ofProduct(entries[k], coefficients[places[k]], product);
        low += Rounding.ofSum(high, product, sum);
        high = sum;
      }
      z[i] = map.signs()[i] * (high + low);
    }
    return z;
  }

  /** Adds {@code A'v} for every v within the radii of {@code y + tail}. */
  public void addTransposed(double[] y, double[] tail, double[] radii, CompensatedVector target) {
    if (columns == 0) {
      addToIntercept(y, tail, radii, target);
      return;
    }
    CompensatedVector sums = new CompensatedVector(variables.length);
    for (int i = 0; i < y.length; i++) {
      double radius = radii[i];
      if (y[i] != 0 || tail[i] != 0 || radius != 0) {
        double high = y[i] + tail[i];
        double low = Rounding.ofSum(y[i], tail[i], high);
        double sign = map.signs()[i];
        for (int k = 0, count = load(i); k < count; k++) {
          sums.addProduct(places[k], sign * entries[k], high, low);
          sums.widen(places[k], Math.abs(entries[k]) * radius);
        }
      }
    }
    for (int place = 0; place < variables.length; place++) {
      target.add(variables[place], scale(place), sums, place);
    }
  }

  /** The same for the column of ones alone, which nearly every fit has free. */
  private void addToIntercept(double[] y, double[] tail, double[] radii, CompensatedVector target) {
    CompensatedSum sum = new CompensatedSum();
    for (int i = 0; variables.length > 0 && i < y.length; i++) {
      double high = y[i] + tail[i];
      sum.add(map.signs()[i] * high, map.signs()[i] * Rounding.ofSum(y[i], tail[i], high));
      sum.widen(radii[i]);
    }
    if (variables.length > 0) {
      target.add(variables[0], sum);
    }
  }
}
