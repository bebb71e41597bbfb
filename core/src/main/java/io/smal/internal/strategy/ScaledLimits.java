package io.smal.internal.strategy;

import io.smal.internal.evaluate.Moments;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A problem's scales, and its limits as the solver sees them. A limit that is only rounding error,
 * such as {@code 0.1 + 0.2 - 0.3}, counts as zero.
 */
record ScaledLimits(Scales scales, List<Statement.Function> functions) {
  /** A limit is rounding error below this share of the least effect of any one variable on it. */
  private static final double ROUNDING = 1e-13;

  /** Below this share of its function's products, a limit cannot be checked to six digits. */
  private static final double LOST = 1e-10;

  /** Finds scales that are large enough for a point that was reached, which may be zero. */
  static ScaledLimits of(
      Statement statement, List<Term> terms, Centring centring, double[] reached) {
    Scales scales = Scaling.of(terms, statement.functions(), centring, reached);
    List<Statement.Function> functions = new ArrayList<>(statement.functions());
    double[] effects = leastEffects(functions, terms, scales);
    boolean any = false;
    for (int k = 1; k < functions.size(); k++) {
      if (Double.isFinite(effects[k])
          && Math.abs(functions.get(k).limit()) <= ROUNDING * effects[k]) {
        functions.set(k, functions.get(k).withLimit(0));
        any = true;
      }
    }
    return new ScaledLimits(
        any ? Scaling.of(terms, functions, centring, reached) : scales, functions);
  }

  /**
   * Returns these with a zero for each limit that is lost in the rounding of its function at x, if
   * any is. No point near x could be shown to meet it.
   */
  Optional<ScaledLimits> withoutLimitsLostAt(double[] x, List<Term> terms, Centring centring) {
    double[] magnitudes = new double[functions.size()];
    for (Term term : terms) {
      boolean counts = !term.atom().quadraticNearZero();
      for (int j = 0; counts && j < term.evaluator.variables(); j++) {
        magnitudes[term.function] += effect(term, j) * Math.abs(x[j]);
      }
    }
    List<Statement.Function> kept = new ArrayList<>(functions);
    for (int k = 1; k < kept.size(); k++) {
      double limit = kept.get(k).limit();
      if (0 < limit && limit <= LOST * magnitudes[k]) {
        kept.set(k, kept.get(k).withLimit(0));
      }
    }
    return kept.equals(functions)
        ? Optional.empty()
        : Optional.of(
            new ScaledLimits(Scaling.of(terms, kept, centring, new double[x.length]), kept));
  }

  /**
   * Returns these with one size for the variables that a budget of zero makes equal, if any differ.
   */
  Optional<ScaledLimits> tied(List<Term> terms, Centring centring) {
    return Scaling.tied(terms, functions, centring, scales.origin().length)
        .map(tied -> new ScaledLimits(tied, functions));
  }

  /** Returns, for each limit that is not zero, the least that one size of a variable changes. */
  private static double[] leastEffects(
      List<Statement.Function> functions, List<Term> terms, Scales scales) {
    double[] least = new double[functions.size()];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (Term term : terms) {
      int k = term.function;
      double limit = functions.get(k).limit();
      // A limit of 1e-16 on squares allows a move of 1e-8, which is more than rounding error.
      least[k] = limit > 0 && term.atom().quadraticNearZero() ? 0 : least[k];
      for (int j = 0;
          limit != 0 && j < term.evaluator.variables() && Math.abs(limit) <= ROUNDING * least[k];
          j++) {
        double effect = effect(term, j) * scales.size(j);
        least[k] = effect > 0 ? Math.min(least[k], effect) : least[k];
      }
    }
    return least;
  }

  private static double effect(Term term, int column) {
    if (column == term.evaluator.intercept()) {
      return 0;
    }
    Moments moments = term.evaluator.moments();
    double meanSquare =
        moments.variances()[column] + moments.means()[column] * moments.means()[column];
    double weight = term.atom().separable() ? term.weight * moments.weight() : term.weight;
    return weight * Math.sqrt(meanSquare);
  }

  /**
   * Returns the problem with zero for each limit that is negative only by rounding, if it has any.
   * A bound on that looser problem holds for the stated one too, which is not so of a positive
   * limit lowered.
   */
  Optional<Statement> raised(Statement stated) {
    if (functions.equals(stated.functions())) {
      return Optional.empty();
    }
    Statement.Builder builder = new Statement.Builder();
    boolean any = false;
    for (int k = 0; k < functions.size(); k++) {
      Statement.Function function = stated.function(k);
      double limit = Math.max(function.limit(), functions.get(k).limit());
      any |= limit > function.limit();
      builder.add(function.kind(), function.name(), limit, stated.parts(k));
    }
    return any
        ? Optional.of(builder.build(stated.variables(), stated.constant()))
        : Optional.empty();
  }
}
