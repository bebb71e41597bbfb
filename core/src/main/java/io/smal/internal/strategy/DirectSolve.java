package io.smal.internal.strategy;

import io.smal.internal.certificate.DenoisingCheck;
import io.smal.internal.inner.gradient.TautString;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.problem.Denoising;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.Snapshot;
import io.smal.internal.strategy.control.WorkLimits;
import java.util.Map;
import java.util.Optional;

/** Solves denoising under total variation, which is one proximal step and so needs no epochs. */
public final class DirectSolve {
  private DirectSolve() {}

  /** Returns the outcome, if the problem is of that kind and its solution is proven. */
  public static Optional<Outcome> of(Statement statement, Settings settings, WorkLimits limits) {
    Denoising problem = Denoising.of(statement).orElse(null);
    if (problem == null || !limits.mayStep()) {
      return Optional.empty();
    }
    double[] x = TautString.denoise(problem);
    limits.countEpoch();
    DenoisingCheck check = DenoisingCheck.of(problem, x);
    double objective = statement.constant() + check.objective();
    double gap = check.objective() - check.bound();
    double divisor = Math.abs(objective);
    if (!Double.isFinite(objective) || !(gap <= settings.tolerance * divisor)) {
      return Optional.empty();
    }
    double bound = statement.constant() + check.bound();
    Snapshot last = limits.snapshot(1, objective, 0, bound, gap == 0 ? 0 : gap / divisor);
    settings.listener.accept(last);
    return Optional.of(
        new Outcome(
            Ending.OPTIMAL, WarmStart.at(x), last, divisor, Map.of(), new int[0], new int[0]));
  }
}
