package io.smal.internal.inner.gradient;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import java.util.Objects;

/**
 * The terms of a Lagrangian that need no smoothing, because a gradient step can minimise them
 * exactly. They stay frozen, and their centres and multipliers are chosen here.
 */
public final class ProximalTerms {
  /**
   * A budget's rho, in its own units. It is finite, so that mu stays so if the budget cannot be
   * met.
   */
  private static final double RHO = 1e6;

  private final Lagrangian lagrangian;
  private final Absorption absorbed;
  private final ProximalStep step;
  private final BudgetedStep budgeted;
  private final double[] gradient;
  private final double[] proximalPoint;

  private ProximalTerms(Lagrangian lagrangian, Box box, boolean boundsOnly) {
    this.lagrangian = lagrangian;
    absorbed = new Absorption(lagrangian, box, boundsOnly);
    step = new ProximalStep(box, absorbed.groups);
    budgeted = new BudgetedStep(step, absorbed.fixed, absorbed.budgets);
    gradient = new double[lagrangian.variables()];
    proximalPoint = new double[lagrangian.variables()];
    for (int b = 0; b < absorbed.functions.size(); b++) {
      int k = absorbed.functions.get(b);
      double size =
          lagrangian.limit(k) > 0 ? lagrangian.limit(k) : lagrangian.scales.functions()[k];
      budgeted.limits[b] = lagrangian.limit(k);
      budgeted.rho[b] = RHO * lagrangian.scales.objective() / size / size;
    }
  }

  /** Takes every term that can be taken. */
  public static ProximalTerms all(Lagrangian lagrangian) {
    return new ProximalTerms(lagrangian, Term.box(lagrangian.terms, lagrangian.variables()), false);
  }

  /** Takes the bounds alone, with a box that may be tighter than they are. */
  public static ProximalTerms bounds(Lagrangian lagrangian, Box box) {
    return new ProximalTerms(lagrangian, box, true);
  }

  public Box box() {
    return step.box;
  }

  /** Returns whether the step is no more than a projection on the box. */
  boolean areBounds() {
    return absorbed.terms.stream().allMatch(Term::statesBounds);
  }

  /** Returns whether all that is left is smooth and in the objective. */
  public boolean leaveSmoothObjective() {
    for (Term term : lagrangian.terms) {
      if (!absorbed.terms.contains(term) && (term.function > 0 || !term.atom().smooth())) {
        return false;
      }
    }
    return true;
  }

  /** Returns, for each variable, whether these terms have a kink where it is zero. */
  public boolean[] restAtZero() {
    Penalty any = new Penalty(proximalPoint.length);
    any.add(1, absorbed.fixed);
    for (Penalty budget : absorbed.budgets) {
      any.add(1, budget);
    }
    for (int i = 0; absorbed.groups.count() > 1 && i < absorbed.groups.members().length; i++) {
      any.sizes[absorbed.groups.members()[i]] = 1;
    }
    boolean[] rests = new boolean[proximalPoint.length];
    for (int j = 0; j < rests.length; j++) {
      boolean kink = any.sizes[j] > 0 || box().lower()[j] == 0 || box().upper()[j] == 0;
      rests[j] = kink && box().clamp(j, 0) == 0;
    }
    return rests;
  }

  /** Freezes these terms, and fixes the multipliers of their budgets at lambda. */
  public void freeze() {
    for (Term term : absorbed.terms) {
      term.freeze();
    }
    for (int b = 0; b < absorbed.functions.size(); b++) {
      int k = absorbed.functions.get(b);
      lagrangian.fixMultiplier(k, lagrangian.lambda(k));
      budgeted.mu[b] = budgeted.lambda[b] = lagrangian.lambda(k);
    }
  }

  /** As {@link #freeze}, with mu in place of lambda. */
  public void freezeAtCurrentPoint() {
    for (int k : absorbed.functions) {
      lagrangian.fixMultiplier(k, lagrangian.mu(k));
    }
    freeze();
  }

  /** Writes the minimiser of these terms plus {@code <g, x> + lipschitz/2 |x - y|^2}. */
  public void step(double[] y, double[] g, double lipschitz, double[] x) {
    step.model(y, g, lipschitz, lagrangian.scales.metric());
    budgeted.minimize(x);
  }

  /**
   * Completes the duals at x. The multipliers are those of the last step, and the centres are those
   * that leave the Lagrangian's gradient as short as a proximal step from x.
   */
  public void complete(double[] x) {
    for (int b = 0; b < absorbed.functions.size(); b++) {
      lagrangian.fixMultiplier(absorbed.functions.get(b), budgeted.mu[b]);
    }
    if (absorbed.terms.isEmpty()) {
      return;
    }
    lagrangian.liveGradient(x, gradient);
    step.model(x, gradient, 1, lagrangian.scales.metric());
    Penalty total = budgeted.total;
    double[] own = gradient;
    double[] edges = new double[x.length];
    step.subgradients(total, proximalPoint(1), own, edges);
    double[] shares = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double size = total.sizes[j];
      boolean undecided = size > 0 && proximalPoint[j] == 0;
      shares[j] =
          undecided
              ? Chain.clamp(own[j] / size, -1, 1)
              : Math.signum(size > 0 ? proximalPoint[j] : x[j]);
      own[j] -= size * shares[j];
      edges[j] = total.jumps[j] > 0 ? edges[j] / total.jumps[j] : 0;
    }
    for (Term term : absorbed.terms) {
      if (term.atom().euclideanGroups().isPresent()) {
        term.evaluator.resume(step.groupDuals);
      } else if (term.atom().indicator()) {
        term.evaluator.resume(boundDuals(term, own));
      } else {
        term.evaluator.resume(signs(term, shares, edges));
      }
    }
  }

  /**
   * Returns the proximal point of the last completed point, with these terms multiplied by a share.
   * The next call reuses the array.
   */
  public double[] proximalPoint(double share) {
    budgeted.minimizeAtFixedMultipliers(share, proximalPoint);
    return proximalPoint;
  }

  private static double[] signs(Term term, double[] shares, double[] edges) {
    Stencil stencil = Objects.requireNonNull(term.stencil());
    double[] u = new double[stencil.rows()];
    for (int i = 0; i < u.length; i++) {
      int j = stencil.first()[i];
      if (j >= 0) {
        u[i] = Math.signum(stencil.firstValue()[i]) * (stencil.isSingle(i) ? shares[j] : -edges[j]);
      }
    }
    return u;
  }

  /** Gives each active bound the part of the remaining subgradient that its sign allows. */
  private double[] boundDuals(Term term, double[] subgradients) {
    Stencil stencil = Objects.requireNonNull(term.stencil());
    double[] u = new double[stencil.rows()];
    for (int i = 0; i < u.length; i++) {
      int j = stencil.first()[i];
      if (proximalPoint[j] == stencil.root(i)) {
        u[i] = term.atom().nearestMultiplier(subgradients[j] / stencil.firstValue()[i]);
        subgradients[j] -= u[i] * stencil.firstValue()[i];
      }
    }
    return u;
  }
}
