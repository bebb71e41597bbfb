package io.smal.internal.inner.barrier;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Balls;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Simplex;
import io.smal.internal.backend.Products;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.Matrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the barrier method solves: a problem whose terms are rows, quadratic forms and losses.
 * Function 0 is the objective.
 *
 * @param constants what each function adds to its terms, less its limit if it has one
 * @param limited which functions must stay at most zero
 * @param multipliers the natural size of each function's multiplier, which is one without a limit
 * @param sizes how far each variable must move to change the objective by about its size
 * @param objectiveSize that size
 */
public record BarrierProblem(
    List<Rows> rows,
    List<Form> forms,
    List<Loss> losses,
    double[] constants,
    boolean[] limited,
    double[] multipliers,
    double[] sizes,
    double objectiveSize) {

  /**
   * {@code weight h(Ax + b)}.
   *
   * @param onBackend the backend's copy of the matrix, if it has one already
   * @param columns the matrix's columns in that copy, if it has more
   */
  public record Rows(
      int function,
      double weight,
      Atom atom,
      AffineMap map,
      double[] weights,
      @Nullable Products onBackend,
      int @Nullable [] columns) {
    /** Returns the term with its columns no longer centred. */
    public Rows withoutShift() {
      AffineMap plain =
          map.withColumns(map.scales(), new double[map.shift().length], map.intercept());
      return new Rows(function, weight, atom, plain, weights, onBackend, columns);
    }
  }

  /** {@code weight (x'Qx / 2 + <slope, x>)}. */
  public record Form(int function, double weight, Matrix curvature, double[] slope) {}

  /**
   * A term that is known only through its evaluator.
   *
   * @param band if it has kinks, it is smoothed until about so many rows curve
   */
  public record Loss(Term term, int band) {}

  /** Returns whether the method has a barrier for an atom, or needs none. */
  public static boolean serves(Atom atom) {
    return atom instanceof Interval
        || atom instanceof Simplex
        || atom instanceof Balls
        || (atom.smooth() && atom.separable() && !atom.differenced());
  }

  public int variables() {
    return sizes.length;
  }
}
