package io.smal.internal.cuda;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Builds a seeded {@link SmoothProblem}, with uneven scales, shifts, signs, weights and centres.
 */
final class SmoothProblems {
  private final Random random = new Random(1);
  private final Backend backend;
  private final int columns;
  private final List<SmoothProblem.Term> terms = new ArrayList<>();
  private final Map<Matrix, Products> loaded = new HashMap<>();

  /** The variables are the columns and then an intercept. */
  SmoothProblems(Backend backend, int columns) {
    this.backend = backend;
    this.columns = columns;
  }

  /** Squared error under budgets on the l1 norm and the total variation. */
  static SmoothProblem fusedLasso(Backend backend, Storage storage, int rows, int columns) {
    SmoothProblems builder = new SmoothProblems(backend, columns);
    return builder
        .add(0, Huber.SQUARE, builder.data(storage, rows), Smoothing.CENTRED)
        .add(1, Interval.ABSOLUTE, builder.band(1), Smoothing.CENTRED)
        .add(2, Interval.ABSOLUTE, builder.band(1, -1), Smoothing.CENTRED)
        .build(0, 0.1, 0.1);
  }

  AffineMap data(Storage storage, int rows) {
    Matrix matrix = Specimen.of(storage, rows, columns, 0).matrix();
    loaded.put(matrix, backend.load(matrix));
    return withNewRows(
        AffineMap.of(matrix)
            .withColumns(uniform(columns, 0.5, 1), uniform(columns, -1, 1), columns));
  }

  AffineMap withNewRows(AffineMap map) {
    double[] signs = random.doubles(map.rows(), -1, 1).map(Math::signum).toArray();
    return map.withRows(signs, uniform(map.rows(), -1, 1));
  }

  /** Returns the small operator that slides a stencil along the columns. */
  AffineMap band(double... stencil) {
    int width = stencil.length;
    int rows = columns - width + 1;
    return AffineMap.of(
        SparseMatrix.of(
            columns,
            IntStream.rangeClosed(0, rows).map(i -> i * width).toArray(),
            IntStream.range(0, rows * width).map(k -> k / width + k % width).toArray(),
            IntStream.range(0, rows * width).mapToDouble(k -> stencil[k % width]).toArray()));
  }

  SmoothProblems add(int function, Atom atom, AffineMap map, Smoothing smoothing) {
    int rows = map.rows();
    Smoother smoother =
        new Smoother(atom.separable() ? uniform(rows, 0.5, 2) : AffineMap.ones(rows));
    smoother.smoothing = smoothing;
    System.arraycopy(uniform(rows, 0.5, 2), 0, smoother.etaProfile, 0, rows);
    atom.shareEta(smoother.etaProfile);
    atom.gradient(smoother, uniform(rows, -0.1, 0.1), smoother.centre, 0, rows);
    double weight = (0.5 + random.nextDouble()) / Math.max(1, rows);
    terms.add(
        new SmoothProblem.Term(function, weight, atom, map, loaded.get(map.matrix()), smoother));
    return this;
  }

  SmoothProblem build(double... limits) {
    double[] lower = uniform(columns + 1, -0.6, -0.5);
    double[] upper = uniform(columns + 1, 0.5, 0.6);
    lower[0] = Double.NEGATIVE_INFINITY;
    upper[columns] = Double.POSITIVE_INFINITY;
    return new SmoothProblem(
        terms, limits, uniform(columns + 1, 0.5, 2), lower, upper, uniform(columns + 1, -0.5, 0.5));
  }

  private double[] uniform(int count, double from, double to) {
    return random.doubles(count, from, to).toArray();
  }
}
