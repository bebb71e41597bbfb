package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.matrix.Matrix;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An atom of an affine map on this machine, with a positive weight for each row. */
public final class LocalTerm implements TermDefinition {
  private final Atom atom;
  private final AffineMap map;
  private final double[] weights;
  private final @Nullable Stencil stencil;
  private final double outlierThreshold;
  private final boolean ownsMatrix;
  private final AllRows allRows;

  /**
   * The rows from which a term was drawn. Folds are weights on one matrix in this way.
   *
   * @param weights zero for the rows that the term leaves out
   */
  public record AllRows(AffineMap map, double[] weights) {}

  public LocalTerm(Atom atom, AffineMap map, double[] weights) {
    this(atom, map, weights, false, new AllRows(map, weights));
  }

  private LocalTerm(
      Atom atom, AffineMap map, double[] weights, boolean ownsMatrix, AllRows allRows) {
    this.allRows = allRows;
    this.ownsMatrix = ownsMatrix;
    this.atom = atom;
    this.map = map;
    this.weights = weights;
    stencil = Stencil.of(map);
    outlierThreshold = atom.robust() ? Outliers.threshold(map) : Double.POSITIVE_INFINITY;
  }

  /** Returns a term whose matrix was made for it alone. */
  static LocalTerm owning(Atom atom, AffineMap map, double[] weights) {
    return new LocalTerm(atom, map, weights, true, new AllRows(map, weights));
  }

  /** Returns the atom of the variables themselves. */
  public static LocalTerm plain(Atom atom, int variables) {
    return new LocalTerm(atom, AffineMap.of(Maps.identity(variables)), AffineMap.ones(variables));
  }

  /** Returns the weighted sum of a separable atom, without the rows of no weight. */
  public static LocalTerm weighted(Atom atom, AffineMap map, double[] weights) {
    int[] kept = Vectors.support(weights, weights.length);
    if (kept.length == weights.length) {
      return new LocalTerm(atom, map, weights);
    }
    AllRows all = new AllRows(map, weights);
    return new LocalTerm(atom, Maps.selectRows(map, kept), Maps.pick(weights, kept), true, all);
  }

  @Override
  public Atom atom() {
    return atom;
  }

  public AffineMap map() {
    return map;
  }

  /**
   * Returns whether no other term reads the matrix, so that a backend can drop it with the term.
   */
  public boolean ownsMatrix() {
    return ownsMatrix;
  }

  public double[] weights() {
    return weights;
  }

  public AllRows allRows() {
    return allRows;
  }

  @Override
  public int variables() {
    return map.variables();
  }

  @Override
  public int intercept() {
    return map.intercept();
  }

  /** Returns the size beyond which a row is one of the {@link Outliers}. It may be infinite. */
  public double outlierThreshold() {
    return outlierThreshold;
  }

  @Override
  public Optional<Matrix> matrix() {
    return Optional.of(map.matrix());
  }

  @Override
  public Optional<Stencil> stencil() {
    return Optional.ofNullable(stencil);
  }

  @Override
  public TermDefinition of(AffineMap inner) {
    return new LocalTerm(atom, Maps.compose(map, inner), weights);
  }
}
