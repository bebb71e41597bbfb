package io.smal.internal.spark;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.atom.Values;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Moments;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Maps;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One term of a conversation, as a function of some of its variables. A restriction is a narrower
 * view of the same blocks: it copies no column, and what it learns is its parent's already.
 */
final class RemoteEvaluator implements TermEvaluator {
  /** A trial step costs a few operations a row, which is little beside a job. */
  private static final int BATCH = 16;

  private final DriverState conversation;
  private final int term;
  private final int[] variables;
  private final Engine engine;
  private final Census census;

  RemoteEvaluator(DriverState conversation, int term, int[] variables, Engine engine) {
    this.conversation = conversation;
    this.term = term;
    this.variables = variables;
    this.engine = engine;
    census = conversation.census(term);
  }

  /** Returns a vector in all variables, with zeros for those outside this view. */
  private double[] widen(double[] x) {
    double[] narrow = Arrays.copyOf(x, variables.length);
    return Maps.place(narrow, variables, new double[conversation.variables]);
  }

  private int[] widen(int[] some) {
    return Arrays.stream(Maps.below(some, variables.length)).map(j -> variables[j]).toArray();
  }

  @Override
  public Atom atom() {
    return conversation.atom;
  }

  @Override
  public int variables() {
    return variables.length;
  }

  @Override
  public int intercept() {
    return Math.max(-1, Arrays.binarySearch(variables, conversation.intercept));
  }

  @Override
  public long count() {
    return census.rows;
  }

  @Override
  public long entries() {
    return (long) (census.entries * ((double) variables.length / conversation.variables));
  }

  @Override
  public Moments moments() {
    Moments all = conversation.moments(term);
    int[] columns = Maps.below(variables, all.means().length);
    return new Moments(
        all.weight(),
        Maps.pick(all.means(), columns),
        Maps.pick(all.variances(), columns),
        all.offsetMean(),
        all.offsetVariance());
  }

  @Override
  public void centreColumns(double[] means) {
    conversation.centreColumns(term, Maps.place(means, variables, new double[conversation.width]));
  }

  @Override
  public void smooth(Smoothing smoothing, double eta) {
    conversation.smooth(term, smoothing, eta);
  }

  @Override
  public double[] gradient(double[] x) {
    return conversation.gradient(term, widen(x), variables, engine);
  }

  @Override
  public Values values() {
    return conversation.values(term);
  }

  @Override
  public double value(double[] x) {
    return conversation.value(term, widen(x), engine);
  }

  @Override
  public void expectCurvature(int[] some) {
    conversation.expectCurvature(widen(some));
  }

  @Override
  public void addCurvature(double factor, int[] some, double[][] lower) {
    int[] curved = widen(some);
    conversation.hessians(variables, curved, engine).addTo(lower, term, factor, curved);
  }

  @Override
  public void aim(double[] direction) {
    conversation.aim(widen(direction));
  }

  @Override
  public void probe(double[] steps, double[] slopes, double @Nullable [] values) {
    double[][] sums = conversation.probe(term, steps, values != null, engine);
    System.arraycopy(sums[0], 0, slopes, 0, steps.length);
    if (values != null) {
      System.arraycopy(sums[1], 0, values, 0, steps.length);
    }
  }

  @Override
  public int batch() {
    return BATCH;
  }

  @Override
  public void advance(double step, double[] x) {
    conversation.advance(step, widen(x));
  }

  @Override
  public void recentre() {
    conversation.recentre(term);
  }

  @Override
  public void resume(double[] centres) {
    conversation.clearCentres(term);
  }

  @Override
  public TermEvaluator restrict(int[] some) {
    return new RemoteEvaluator(conversation, term, widen(some), engine);
  }

  @Override
  public void adopt(TermEvaluator restriction, double[] x) {}

  @Override
  public void close() {}
}
