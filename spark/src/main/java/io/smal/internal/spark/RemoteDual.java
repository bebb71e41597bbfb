package io.smal.internal.spark;

import io.smal.internal.certificate.Dependence;
import io.smal.internal.certificate.Directions;
import io.smal.internal.certificate.TermDual;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.Maps;
import java.util.Objects;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One term's dual on the executors. It notes changes, which cost no job, and remembers the last
 * answer.
 *
 * <p>A bound is true only if every job saw the same y. A block that was lost works out its duals
 * again, perhaps to other bits, and then this dual gives no minorant.
 */
final class RemoteDual implements TermDual {
  private record Answered(DualQuestion question, DualState state, DualSums sums) {}

  private final RemoteDuals group;
  private final int variables;
  private DualState state;
  private boolean corrected;
  private @Nullable Answered last;
  private boolean consistent = true;

  RemoteDual(RemoteDuals group, DualState state, int variables) {
    this.group = group;
    this.state = state;
    this.variables = variables;
  }

  DualState state() {
    return state;
  }

  void receive(DualQuestion question, DualSums sums) {
    consistent &= last == null || last.sums.fingerprint == sums.fingerprint;
    last = new Answered(question, state, sums);
  }

  private DualSums ask(DualQuestion question) {
    if (last == null || !last.state.equals(state) || !last.question.covers(question)) {
      group.ask(question);
    }
    return Objects.requireNonNull(last).sums;
  }

  @Override
  public void addGram(Directions directions, GramMatrix gram) {
    DualQuestion.Residual residual = new DualQuestion.Residual(directions, variables);
    gram.add(ask(new DualQuestion.Gram(residual, gram.isDoubled())).gram);
  }

  @Override
  public void addResidual(Directions directions, CompensatedVector residual) {
    DualQuestion.Residual question = new DualQuestion.Residual(directions, variables);
    addTo(residual, question.moved(), ask(question));
  }

  private static void addTo(CompensatedVector residual, int[] variables, DualSums sums) {
    for (int k = 0; k < variables.length; k++) {
      residual.add(variables[k], 1, sums.residual, k);
    }
  }

  @Override
  public void correct(Directions directions, double[] d) {
    state = state.with(new DualState.Correct(directions, Vectors.dense(d.clone()).compressed()));
    corrected = true;
  }

  /** Goes by the last residual, which the certificate takes after each correction. */
  @Override
  public boolean dropExhaustedRows() {
    boolean any = last != null && last.sums.hasExhaustedRows;
    state = any ? state.with(new DualState.DropExhaustedRows()) : state;
    return any;
  }

  @Override
  public void forgetCorrections() {
    state = corrected ? state.with(new DualState.ForgetCorrections()) : state;
    corrected = false;
  }

  @Override
  public void testDependence(Directions directions, Directions candidates, Dependence dependence) {
    dependence.add(ask(new DualQuestion.Dependent(directions, candidates)).dependence);
  }

  @Override
  public void addProduct(double theta, boolean compensated, CompensatedVector residual) {
    DualSums sums = ask(new DualQuestion.Product(theta, compensated, variables));
    addTo(residual, Maps.range(variables), sums);
  }

  @Override
  public Minorant minorant() {
    return consistent && last != null && last.question instanceof DualQuestion.Product
        ? last.sums.minorant()
        : new Minorant(new CompensatedSum(), 0, 1, Double.POSITIVE_INFINITY);
  }
}
