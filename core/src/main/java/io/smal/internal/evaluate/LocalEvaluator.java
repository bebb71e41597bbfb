package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.atom.Tangent;
import io.smal.internal.atom.Values;
import io.smal.internal.backend.ColumnMoments;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarProducts;
import io.smal.internal.backend.Submatrix;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Outliers;
import io.smal.internal.problem.Stencil;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Rows on this machine, whose passes run on a backend. */
public final class LocalEvaluator implements TermEvaluator, ExplicitRows {
  private final LocalTerm definition;
  private final Engine engine;
  private final @Nullable Products onBackend;
  private final LinearPart linear;
  private final LinearPart.Sweep sweep;
  private final Smoother smoother;
  private final @Nullable Stencil stencil;

  /** The current point, on the support if there is one. */
  private final double[] point;

  /** The rows {@code Ax + b}, the atom's gradient there, and that times the signs and weights. */
  private final double[] z;

  private final double[] u;
  private final double[] signed;
  private final double[] gradient;
  private final Values values = new Values();
  private @Nullable TrialRows trial;
  private @Nullable Moments moments;
  private @Nullable TermCurvature curvature;
  private @Nullable RoundedColumns rounded;

  /** For a restriction, the parent's row behind each row. */
  private int @Nullable [] parentRows;

  /** Whether z is that of the point, and whether it came from a product and not from updates. */
  private boolean hasProducts;

  private boolean productsAreFresh;
  private boolean hasGradient;
  private boolean hasValues;

  LocalEvaluator(LocalTerm definition, Engine engine, @Nullable Products onBackend) {
    AffineMap map = definition.map();
    this.definition = definition;
    this.engine = engine;
    this.onBackend = onBackend;
    Products products = onBackend == null ? new ScalarProducts(map.matrix()) : onBackend;
    linear = new LinearPart(map, products, engine);
    smoother = new Smoother(definition.weights());
    stencil = definition.stencil().orElse(null);
    int[] support = linear.support();
    point = new double[support == null ? map.variables() : support.length];
    gradient = new double[map.variables()];
    z = new double[map.rows()];
    u = new double[map.rows()];
    signed = new double[map.rows()];
    sweep = linear.new Sweep(z, this::updateDuals);
  }

  @Override
  public AffineMap map() {
    return linear.map();
  }

  @Override
  public Smoother smoother() {
    return smoother;
  }

  @Override
  public double[] duals() {
    return u;
  }

  @Override
  public double weightedOffsets() {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      sum += Math.abs(u[i] * map().offsets()[i]);
    }
    return sum;
  }

  @Override
  public @Nullable Products onBackend() {
    return onBackend;
  }

  @Override
  public @Nullable Stencil stencil() {
    return stencil;
  }

  @Override
  public Atom atom() {
    return definition.atom();
  }

  @Override
  public int variables() {
    return gradient.length;
  }

  @Override
  public int @Nullable [] support() {
    return linear.support();
  }

  @Override
  public int intercept() {
    return map().intercept();
  }

  @Override
  public long count() {
    return z.length;
  }

  @Override
  public long entries() {
    return map().matrix().entries();
  }

  @Override
  public Cost cost() {
    return Cost.inMemory(count(), variables(), entries());
  }

  @Override
  public boolean isData() {
    return !Maps.isSmall(map());
  }

  @Override
  public ExplicitRows explicitRows() {
    return this;
  }

  @Override
  public Optional<ActiveRows> activeRows() {
    return isData() && LocalActiveRows.serves(atom())
        ? Optional.of(new LocalActiveRows(this, linear))
        : Optional.empty();
  }

  @Override
  public Moments moments() {
    if (moments == null) {
      Matrix matrix = map().matrix();
      ColumnMoments columns =
          onBackend != null && parentRows == null
              ? engine.moments(matrix, definition.weights())
              : ColumnMoments.of(matrix, definition.weights(), linear.products());
      moments = Moments.of(definition, columns);
    }
    return moments;
  }

  @Override
  public void centreColumns(double[] means) {
    double[] scales = definition.map().scales().clone();
    double[] shift = new double[scales.length];
    for (int j = 0; j < scales.length; j++) {
      // A constant column centres to nothing, and must not leave rounding error behind.
      if (moments().variances()[j] == 0 && moments().means()[j] == means[j]) {
        scales[j] = 0;
      } else {
        shift[j] = scales[j] == 0 ? 0 : means[j] / scales[j];
      }
    }
    if (!Arrays.equals(shift, map().shift()) || !Arrays.equals(scales, map().scales())) {
      linear.replace(map().withColumns(scales, shift, intercept()));
      hasProducts = hasGradient = false;
      curvature = null;
      rounded = null;
    }
  }

  @Override
  public void smooth(Smoothing smoothing, double eta) {
    hasGradient &= atom().smooth() || (smoothing == smoother.smoothing && eta == smoother.eta);
    smoother.smoothing = smoothing;
    smoother.eta = eta;
  }

  private boolean isAt(double[] x) {
    int[] support = support();
    if (support == null) {
      return hasProducts && Arrays.equals(point, 0, point.length, x, 0, point.length);
    }
    boolean same = hasProducts;
    for (int k = 0; same && k < support.length; k++) {
      same = point[k] == x[support[k]];
    }
    return same;
  }

  private void moveTo(double[] x, boolean fresh) {
    int[] support = support();
    if (support == null) {
      System.arraycopy(x, 0, point, 0, point.length);
    } else {
      for (int k = 0; k < support.length; k++) {
        point[k] = x[support[k]];
      }
    }
    hasProducts = true;
    productsAreFresh = fresh;
    hasGradient = false;
  }

  @Override
  public double[] gradient(double[] x) {
    if (!isAt(x)) {
      moveTo(x, true);
      if (atom().separable()) {
        sweep.run(x, signed, gradient);
        hasGradient = true;
        hasValues = false;
      } else {
        linear.apply(x, 1, z);
      }
    }
    if (!hasGradient) {
      updateDuals(0, z.length);
      linear.transpose(signed, gradient);
      hasGradient = true;
      hasValues = false;
    }
    return gradient;
  }

  private void updateDuals(int from, int to) {
    atom().gradient(smoother, z, u, from, to);
    double[] signs = map().signs();
    for (int i = from; i < to; i++) {
      signed[i] = signs[i] * smoother.weights[i] * u[i];
    }
  }

  @Override
  public Values values() {
    if (!hasValues) {
      values.clear();
      atom().addValues(smoother, z, u, values);
      hasValues = true;
    }
    return values;
  }

  @Override
  public Duals.Dual dual() {
    Tangent tangent = atom().conjugate().isPresent() ? null : Tangent.of(atom(), smoother, z);
    return new Duals.RowDual(u.clone(), tangent);
  }

  @Override
  public double outlying(double[] x) {
    return Double.isFinite(definition.outlierThreshold())
        ? Outliers.excess(definition, image(x))
        : 0;
  }

  @Override
  public double value(double[] x) {
    return isAt(x) && productsAreFresh && hasGradient ? values().exact : trial().value(x);
  }

  @Override
  public double[] image(double[] x) {
    return trial().image(x);
  }

  private TrialRows trial() {
    trial = trial == null ? new TrialRows(atom(), smoother, linear) : trial;
    return trial;
  }

  @Override
  public void addCurvature(double factor, int[] variables, double[][] lower) {
    curvature = curvature == null ? new TermCurvature(atom(), smoother, linear) : curvature;
    curvature.add(z, u, factor, variables, lower);
  }

  /** Frees the Gram matrix that {@link #addCurvature} keeps. */
  public void forgetCurvature() {
    curvature = null;
  }

  @Override
  public void describeCurvature(Atom.Curvature receiver) {
    atom().curvature(smoother, z, u, receiver);
  }

  @Override
  public void aim(double[] direction) {
    trial().aim(direction);
  }

  @Override
  public void probe(double[] steps, double[] slopes, double @Nullable [] smoothed) {
    trial().probe(z, steps, slopes, smoothed);
  }

  @Override
  public void advance(double step, double[] x) {
    trial().step(z, step, z);
    moveTo(x, false);
  }

  @Override
  public void recentre() {
    resume(u);
  }

  @Override
  public double[] centres() {
    return atom().centred() ? smoother.centre.clone() : new double[0];
  }

  @Override
  public void resume(double[] centres) {
    if (atom().centred()) {
      Arrays.fill(smoother.centre, 0);
      System.arraycopy(centres, 0, smoother.centre, 0, centres.length == z.length ? z.length : 0);
      hasGradient = false;
    }
  }

  @Override
  public LocalEvaluator restrict(int[] variables) {
    Restriction narrow = Restriction.of(atom(), linear, definition.weights(), variables);
    AffineMap map = narrow.definition().map();
    int[] rows = narrow.rows();
    Submatrix part = Submatrix.of(rows, Maps.below(variables, map().matrix().columns()));
    Products products =
        Maps.isSmall(map) ? null : engine.load(map.matrix(), linear.products(), part);
    LocalEvaluator restriction = new LocalEvaluator(narrow.definition(), engine, products);
    restriction.parentRows = rows;
    for (int k = 0; k < rows.length; k++) {
      restriction.smoother.centre[k] = smoother.centre[rows[k]];
      restriction.smoother.etaProfile[k] = smoother.etaProfile[rows[k]];
    }
    restriction.smooth(smoother.smoothing, smoother.eta);
    return restriction;
  }

  @Override
  public boolean canBeRounded() {
    // Kinks would magnify the error of rounding.
    return atom().smooth()
        && map().matrix() instanceof DenseMatrix dense
        && !dense.isSinglePrecision();
  }

  @Override
  public LocalEvaluator restrictRounded(int[] variables, double[] x) {
    rounded = rounded == null ? new RoundedColumns(linear, moments(), engine) : rounded;
    LocalEvaluator restriction = rounded.restrict(definition, variables, x, isAt(x) ? z : image(x));
    restriction.parentRows = Maps.range(z.length);
    return restriction;
  }

  @Override
  public void adopt(TermEvaluator restriction, double[] x) {
    if (restriction instanceof LocalEvaluator narrow
        && narrow.parentRows != null
        && atom().centred()) {
      smooth(narrow.smoother.smoothing, narrow.smoother.eta);
      Arrays.fill(smoother.centre, 0);
      Maps.place(narrow.smoother.centre, narrow.parentRows, smoother.centre);
      System.arraycopy(map().offsets(), 0, z, 0, z.length);
      Maps.place(narrow.z, narrow.parentRows, z);
      moveTo(x, false);
    }
  }

  @Override
  public void close() {
    if (parentRows != null && onBackend != null) {
      onBackend.close();
    }
    if (definition.ownsMatrix()) {
      engine.release(map().matrix());
    }
  }
}
