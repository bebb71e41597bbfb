package io.smal.internal.problem;

import java.util.Optional;

/**
 * The problem {@code sum curvatures (x - signal)^2 / 2 + sum jumps |x[j + 1] - x[j]|}.
 *
 * @param jumps one for each variable, of which the last is zero
 */
public record Denoising(double[] curvatures, double[] signal, double[] jumps) {
  /** Returns the statement as such a problem, if it is one. */
  public static Optional<Denoising> of(Statement statement) {
    boolean likely =
        statement.functions().size() == 1
            && statement.parts().size() > 1
            && statement.parts().stream().allMatch(part -> part.term().stencil().isPresent());
    if (!likely) {
      return Optional.empty();
    }
    int size = statement.variables();
    Denoising problem = new Denoising(new double[size], new double[size], new double[size]);
    int squares = 0;
    for (Statement.Part part : statement.parts()) {
      if (!(part.term() instanceof LocalTerm term && problem.add(part.weight(), term))) {
        return Optional.empty();
      }
      squares += term.atom().quadratic() ? term.map().rows() : 0;
    }
    return squares == size ? Optional.of(problem) : Optional.empty();
  }

  private boolean add(double weight, LocalTerm term) {
    Stencil rows = term.stencil().orElseThrow();
    return term.atom().quadratic()
        ? addSquares(weight, rows, term.weights())
        : term.atom().l1Norm() && addJumps(weight, rows, term.weights());
  }

  /** Only entries of one or minus one give the signal without rounding. */
  private boolean addSquares(double weight, Stencil rows, double[] weights) {
    for (int i = 0; i < weights.length; i++) {
      int j = rows.first()[i];
      double curvature = weight * weights[i];
      if (!rows.isSingle(i)
          || Math.abs(rows.firstValue()[i]) != 1
          || curvatures[j] > 0
          || !(curvature > 0)) {
        return false;
      }
      curvatures[j] = curvature;
      signal[j] = -rows.offsets()[i] * rows.firstValue()[i];
    }
    return true;
  }

  private boolean addJumps(double weight, Stencil rows, double[] weights) {
    for (int i = 0; i < weights.length; i++) {
      int j = rows.first()[i];
      if (!rows.isDifference(i) || rows.second()[i] != j + 1) {
        return false;
      }
      jumps[j] += weight * weights[i] * Math.abs(rows.firstValue()[i]);
    }
    return true;
  }
}
