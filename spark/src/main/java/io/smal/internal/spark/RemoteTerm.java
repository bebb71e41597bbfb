package io.smal.internal.spark;

import io.smal.internal.atom.Atom;
import io.smal.internal.backend.Engine;
import io.smal.internal.certificate.TermCheck;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Maps;
import io.smal.matrix.Matrix;
import java.util.Optional;

/** The weighted sum of the loss over one term's rows on the executors. */
record RemoteTerm(DriverState driver, int term) implements Evaluators.Provider, TermCheck.Provider {
  @Override
  public Atom atom() {
    return driver.atom;
  }

  @Override
  public int variables() {
    return driver.variables;
  }

  @Override
  public int intercept() {
    return driver.intercept;
  }

  @Override
  public Optional<Matrix> matrix() {
    return Optional.empty();
  }

  @Override
  public TermEvaluator evaluator(Engine engine) {
    return new RemoteEvaluator(driver, term, Maps.range(variables()), engine);
  }

  @Override
  public TermCheck check(Engine engine) {
    return driver.checks.of(term, engine);
  }
}
