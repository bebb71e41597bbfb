package io.smal.internal.backend;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoother;
import io.smal.internal.linalg.AffineMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that a {@link Stepper} uploads, once: the smoothed augmented Lagrangian over a box.
 *
 * <p>Function k is the sum of its terms. Function 0 is the objective, and function k > 0 must stay
 * at most {@code limits[k]}. With {@code mu[0] = 1} and {@code mu[k] = max(0, lambda[k] + rho[k]
 * (smoothed value of k - limits[k]))}, the gradient is the sum over terms of {@code mu[function]
 * weight A' (row weights * u)}.
 *
 * @param metric the positive diagonal D that scales a step
 * @param lower the box, whose ends may be infinite
 * @param start the first iterate, inside the box
 */
public record SmoothProblem(
    List<Term> terms,
    double[] limits,
    double[] metric,
    double[] lower,
    double[] upper,
    double[] start) {

  /**
   * {@code weight atom(map(x))}.
   *
   * @param products the map's matrix as this backend loaded it; absent for the small sparse
   *     operators (identity, differences), which the stepper uploads itself
   * @param smoother the row weights, the smoothing, the profile of eta and the first centres
   */
  public record Term(
      int function,
      double weight,
      Atom atom,
      AffineMap map,
      @Nullable Products products,
      Smoother smoother) {}

  /** Returns the same problem, with its matrices as another backend has loaded them. */
  public SmoothProblem withProducts(UnaryOperator<Products> change) {
    List<Term> changed = new ArrayList<>();
    for (Term term : terms) {
      Products products = term.products == null ? null : change.apply(term.products);
      changed.add(
          new Term(term.function, term.weight, term.atom, term.map, products, term.smoother));
    }
    return new SmoothProblem(changed, limits, metric, lower, upper, start);
  }
}
