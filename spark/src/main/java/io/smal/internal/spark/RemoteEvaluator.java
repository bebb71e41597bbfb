package io.smal.internal.spark;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.atom.Values;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.ActiveRows;
import io.smal.internal.evaluate.Cost;
import io.smal.internal.evaluate.Moments;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Duals;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One term of a {@link DriverState}, as a function of some of its variables. A restriction is a
 * narrower view of the same blocks: it copies no column, and what it learns is its parent's
 * already.
 */
final class RemoteEvaluator implements TermEvaluator {
  /** A trial step costs a few operations a row, which is little beside a job. */
  private static final int PROBES = 16;

  /** The time of scheduling a job and collecting its sums. */
  private static final double JOB_NANOSECONDS = 1e8;

  /** A triangle of this order is 16 MB, which a job returns for less than AG's extra jobs cost. */
  private static final int FREE_HESSIAN_ORDER = 2000;

  /** A Gram matrix ends the jobs, so it is taken until its triangle is 64 MB. */
  private static final int MOST_GRAM_COLUMNS = 4000;

  /** Each round costs jobs, so a working set grows faster than it would in memory. */
  private static final int GROWTH = 3;

  /** For the same reason, variables enter long before they would move. */
  private static final double ENTRY_MARGIN = 0.5;

  private final DriverState driver;
  private final int term;
  private final int[] variables;
  private final Engine engine;
  private final Census census;

  RemoteEvaluator(DriverState driver, int term, int[] variables, Engine engine) {
    this.driver = driver;
    this.term = term;
    this.variables = variables;
    this.engine = engine;
    census = driver.census(term);
  }

  /** Returns a vector in all variables, with zeros for those outside this view. */
  private double[] widen(double[] x) {
    double[] narrow = Arrays.copyOf(x, variables.length);
    return Maps.place(narrow, variables, new double[driver.variables]);
  }

  private int[] widen(int[] some) {
    return Arrays.stream(Maps.below(some, variables.length)).map(j -> variables[j]).toArray();
  }

  @Override
  public Atom atom() {
    return driver.atom;
  }

  @Override
  public int variables() {
    return variables.length;
  }

  @Override
  public int intercept() {
    return Math.max(-1, Arrays.binarySearch(variables, driver.intercept));
  }

  @Override
  public long count() {
    return census.rows;
  }

  @Override
  public long entries() {
    return (long) (census.entries * ((double) variables.length / driver.variables));
  }

  @Override
  public Optional<ActiveRows> activeRows() {
    return atom() instanceof Interval interval && variables.length == driver.variables
        ? Optional.of(new RemoteActiveRows(driver, term, interval, engine))
        : Optional.empty();
  }

  @Override
  public Moments moments() {
    Moments all = driver.moments(term);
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
    driver.centreColumns(term, Maps.place(means, variables, new double[driver.width]));
  }

  @Override
  public void smooth(Smoothing smoothing, double eta) {
    driver.smooth(term, smoothing, eta);
  }

  @Override
  public double[] gradient(double[] x) {
    return driver.gradient(term, widen(x), variables, engine);
  }

  @Override
  public Values values() {
    return driver.values(term);
  }

  @Override
  public Duals.Dual dual() {
    return driver.dual(term);
  }

  @Override
  public double outlying(double[] x) {
    return driver.outlying(term, widen(x), engine);
  }

  @Override
  public double value(double[] x) {
    return driver.value(term, widen(x), engine);
  }

  @Override
  public void expectCurvature(int[] some) {
    driver.expectCurvature(widen(some));
  }

  @Override
  public void addCurvature(double factor, int[] some, double[][] lower) {
    int[] curved = widen(some);
    driver.hessians(variables, curved, engine).addTo(lower, term, factor, curved);
  }

  @Override
  public void aim(double[] direction) {
    driver.aim(widen(direction));
  }

  @Override
  public void probe(double[] steps, double[] slopes, double @Nullable [] values) {
    double[][] sums = driver.probe(term, steps, values != null, engine);
    System.arraycopy(sums[0], 0, slopes, 0, steps.length);
    if (values != null) {
      System.arraycopy(sums[1], 0, values, 0, steps.length);
    }
  }

  @Override
  public Cost cost() {
    Cost rows = Cost.inMemory(count(), variables(), entries());
    return new Cost(
        rows.pass(),
        rows.gram(),
        JOB_NANOSECONDS,
        PROBES,
        FREE_HESSIAN_ORDER,
        MOST_GRAM_COLUMNS,
        GROWTH,
        ENTRY_MARGIN);
  }

  @Override
  public void advance(double step, double[] x) {
    driver.advance(step, widen(x));
  }

  @Override
  public void recentre() {
    driver.recentre(term);
  }

  @Override
  public void resume(double[] centres) {
    driver.clearCentres(term);
  }

  @Override
  public TermEvaluator restrict(int[] some) {
    return new RemoteEvaluator(driver, term, widen(some), engine);
  }

  @Override
  public void adopt(TermEvaluator restriction, double[] x) {}

  @Override
  public void close() {}
}
