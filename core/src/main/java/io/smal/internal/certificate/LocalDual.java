package io.smal.internal.certificate;

import io.smal.internal.atom.Conjugate;
import io.smal.internal.backend.ColumnMoments;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.SelectedColumns;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The dual of rows on this machine: {@code y = factor weights u}, plus corrections. */
public final class LocalDual implements TermDual {
  /** A dual that a correction leaves less than this share of is on its way to zero. */
  private static final double EXHAUSTED = 0.1;

  final LocalTerm term;
  final Conjugate conjugate;
  final double factor;
  final double[] u;
  final double[] corrections;

  /** How far each row's y may lie from its value. */
  final double[] radii;

  private final LocalCheck check;
  private final double[] y;
  private final double leastScale;
  private double @Nullable [] room;
  private boolean keepsTotal;
  private boolean scalable;

  /** The share of y that the corrections have added as a whole, and the error in that share. */
  private double growth;

  private double growthRadius;

  LocalDual(LocalCheck check, Duals.RowDual proposed, double factor, double share) {
    this.check = check;
    this.factor = factor;
    term = check.term;
    conjugate = Objects.requireNonNull(term.atom().conjugate().orElse(proposed.tangent()));
    leastScale = share == 0 ? 0 : 1;
    u = share == 0 ? new double[proposed.u().length] : proposed.u().clone();
    y = new double[u.length];
    corrections = new double[u.length];
    radii = new double[u.length];
    if (share > 0) {
      conjugate.project(u);
    }
    if (0 < share && share < 1) {
      conjugate.shrink(u, share);
    }
    for (int i = 0; i < u.length; i++) {
      y[i] = weight(i) * u[i];
    }
  }

  /** Returns what turns a row's u into its y. */
  double weight(int row) {
    return factor * term.weights()[row];
  }

  /** Returns P. It grows as the root of a row's weight, as in weighted least squares. */
  public double[] room() {
    if (room == null) {
      room = leastScale == 0 ? new double[u.length] : conjugate.room(u);
      double typical = Conjugate.typical(term.weights());
      for (int i = 0; i < u.length; i++) {
        room[i] *= factor * Math.sqrt(typical * term.weights()[i]);
      }
    }
    return room;
  }

  /** Takes a row out of the corrections, since no direction moves it. */
  void fix(int row) {
    room()[row] = 0;
  }

  /** Makes the rows' corrections sum to zero, so that a CVaR's dual keeps its scale. */
  void keepTotal() {
    keepsTotal = true;
  }

  /** Makes y one of the duals that a {@link LimitScale} scales. */
  void allowScaling() {
    scalable = true;
  }

  /** Adds a share of y to the corrections. */
  void grow(double share) {
    growth += share;
    Arrays.setAll(corrections, i -> corrections[i] + share * y[i]);
  }

  boolean isMovedBy(Directions directions) {
    return directions.count() > 0 && directions.support()[0] < term.variables();
  }

  @Override
  public void addGram(Directions directions, GramMatrix gram) {
    if (!isMovedBy(directions)) {
      return;
    }
    if (keepsTotal) {
      new FixedTotal(room()).centre(select(directions.support()), directions, gram);
    }
    addGram(room(), directions, gram);
  }

  /** Adds {@code B' W^2 B} for any weights W. The directions must move the term. */
  void addGram(double[] weights, Directions directions, GramMatrix gram) {
    if (directions.areVariables() && directions.support()[0] == term.intercept()) {
      gram.addColumn(directions.indices()[0], weights);
      return;
    }
    if (!gram.isDoubled() && directions.areVariables() && !Maps.isSmall(term.map())) {
      BackendGram.add(term.map(), weights, directions, check.engine, gram);
      return;
    }
    DirectionRows rows = new DirectionRows(term.map(), directions);
    for (int i = 0; i < u.length; i++) {
      if (weights[i] > 0) {
        gram.addRow(weights[i], rows.load(i), rows.columns, rows.values, rows.magnitudes);
      }
    }
  }

  @Override
  public void addResidual(Directions directions, CompensatedVector residual) {
    if (isMovedBy(directions)) {
      select(directions.support()).addTransposed(y, corrections, radii, residual);
    }
  }

  private SelectedColumns select(int[] variables) {
    SelectedColumns selected = new SelectedColumns(term.map(), variables);
    check.engine.count((double) check.entries() * selected.count() / term.variables());
    return selected;
  }

  @Override
  public void correct(Directions directions, double[] d) {
    if (isMovedBy(directions)) {
      double[] moves = select(directions.support()).multiply(d, 0);
      double[] weights = room();
      if (keepsTotal) {
        new FixedTotal(weights).centre(moves);
      }
      for (int i = 0; i < u.length; i++) {
        corrections[i] += weights[i] * weights[i] * moves[i];
      }
    }
  }

  @Override
  public boolean dropExhaustedRows() {
    double dropped = 0;
    for (int i = 0; isOneSided() && i < u.length; i++) {
      if (isExhausted(i)) {
        dropped += Math.abs(u[i]);
        u[i] = y[i] = room()[i] = corrections[i] = 0;
      }
    }
    if (dropped > 0 && keepsTotal) {
      new FixedTotal(room()).spread(dropped, u);
      Arrays.setAll(y, i -> weight(i) * u[i]);
    }
    return dropped > 0;
  }

  /** Returns whether {@link #dropExhaustedRows} would drop any. */
  public boolean hasExhaustedRows() {
    return isOneSided() && IntStream.range(0, u.length).anyMatch(this::isExhausted);
  }

  private boolean isOneSided() {
    return room != null && (conjugate.endsAtZero() || (scalable && !term.atom().nonnegative()));
  }

  private boolean isExhausted(int row) {
    return y[row] != 0
        && (scalable || conjugate.endsAtZero(row))
        && !(1 + corrections[row] / y[row] > EXHAUSTED);
  }

  @Override
  public void forgetCorrections() {
    Arrays.fill(corrections, 0);
    growth = 0;
  }

  @Override
  public void testDependence(Directions directions, Directions candidates, Dependence dependence) {
    if (isMovedBy(directions)) {
      boolean loss =
          term.atom().nonnegative() && !term.atom().indicator() && term.isLossOrMeasure();
      dependence.test(term.map(), loss, y, room(), directions, candidates);
    }
  }

  /** Returns whether a row has a dual or room for one. */
  boolean isLive(int row) {
    return y[row] != 0 || room()[row] > 0;
  }

  @Override
  public void addProduct(double theta, boolean compensated, CompensatedVector residual) {
    allowFor(theta);
    if (leastScale == 0) {
      return;
    }
    if (compensated || Maps.isSmall(term.map())) {
      select(Maps.range(term.variables())).addTransposed(y, corrections, radii, residual);
    } else {
      addBackendProduct(residual);
    }
  }

  /** Sets the radii for a last correction of the given length. */
  void allowFor(double theta) {
    growthRadius = scalable ? theta : 0;
    // Only a term that the directions move has been asked for its room.
    for (int i = 0; i < u.length; i++) {
      radii[i] = (room == null ? 0 : theta * room[i]) + growthRadius * Math.abs(y[i]);
    }
  }

  /** Returns a row's corrected y, times its sign. */
  double signed(int row) {
    return term.map().signs()[row] * (y[row] + corrections[row]);
  }

  /** Returns the error that a row's y brings to a backend's product. */
  double error(int row) {
    return (u.length + 4) * Rounding.UNIT * Math.abs(signed(row)) + radii[row];
  }

  /** With W the row weights, a column a errs by at most {@code |W^(1/2) a| |W^(-1/2) errors|}. */
  private void addBackendProduct(CompensatedVector residual) {
    AffineMap map = term.map();
    double[] signed = new double[u.length];
    double total = 0;
    double[] errors = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      signed[i] = signed(i);
      total += signed[i];
      errors[i] = error(i) / Math.sqrt(term.weights()[i]);
    }
    double[] products = new double[map.variables()];
    check.multiplyTransposed(signed, products);
    ColumnMoments moments = check.moments();
    double error = Vectors.length(errors);
    for (int j = 0; j < products.length; j++) {
      residual.add(j, j == map.intercept() ? total : map.scales()[j] * products[j]);
      residual.widen(j, error * check.columnLength(moments, j));
    }
  }

  @Override
  public Minorant minorant() {
    return minorant(corrections, radii, Double.POSITIVE_INFINITY);
  }

  /**
   * Returns the minorant under other corrections.
   *
   * @param limit what a unit of scale costs. A positive conjugate falls as the scale grows, and the
   *     two balance at {@code sqrt(conjugate / limit)}.
   */
  Minorant minorant(double[] moves, double[] errors, double limit) {
    return minorant(moves, errors, limit, leastScale * Math.max(EXHAUSTED, 1 + growth));
  }

  /** Returns the minorant of a term that is never negative, at a scale of at least that given. */
  Minorant minorantAt(double scale) {
    return minorant(corrections, radii, Double.POSITIVE_INFINITY, scale);
  }

  private Minorant minorant(double[] moves, double[] errors, double limit, double least) {
    double[] middle = new double[u.length];
    double[] halfWidths = new double[u.length];
    CompensatedSum constant = new CompensatedSum();
    double[] offsets = term.map().offsets();
    for (int i = 0; i < u.length; i++) {
      middle[i] = u[i] + moves[i] / weight(i);
      halfWidths[i] = errors[i] / weight(i);
      if (offsets[i] != 0) {
        constant.addProduct(y[i], offsets[i]);
        constant.addProduct(moves[i], offsets[i]);
        constant.widen(errors[i] * Math.abs(offsets[i]));
      }
    }
    double gauge = conjugate.gauge(middle, halfWidths);
    double scale = Math.max(least, gauge);
    double spread = 0;
    if (!term.atom().nonnegative()) {
      scale = leastScale * conjugate.scale(middle);
      spread = keepsTotal ? growthRadius : Arrays.stream(halfWidths).sum();
    } else if (conjugate.surroundsZero() && 0 < limit && limit < Double.POSITIVE_INFINITY) {
      double atOne = conjugate.value(middle, halfWidths, term.weights(), 1);
      scale = Math.max(scale, Math.sqrt(factor * atOne / limit));
    }
    double value = factor * conjugate.value(middle, halfWidths, term.weights(), scale);
    constant.add(-value);
    return new Minorant(constant, Math.abs(value), scale, gauge, spread);
  }
}
