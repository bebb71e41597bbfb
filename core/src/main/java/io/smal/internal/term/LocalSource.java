package io.smal.internal.term;

import io.smal.internal.atom.Atom;
import io.smal.internal.backend.AffineMap;
import io.smal.matrix.Matrix;
import java.util.Optional;
import java.util.stream.IntStream;

/** An atom of an affine map, with a positive weight for each row. */
public record LocalSource(Atom atom, AffineMap map, double[] weights) implements Source {
  /** Returns the atom of the variables themselves. */
  public static LocalSource plain(Atom atom, int variables) {
    return new LocalSource(atom, AffineMap.of(Maps.identity(variables)), AffineMap.ones(variables));
  }

  /** Returns the weighted sum of a separable atom, without the rows of no weight. */
  public static LocalSource weighted(Atom atom, AffineMap map, double[] weights) {
    int[] kept = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    return kept.length == weights.length
        ? new LocalSource(atom, map, weights)
        : new LocalSource(atom, Maps.selectRows(map, kept), Maps.pick(weights, kept));
  }

  @Override
  public int variables() {
    return map.variables();
  }

  @Override
  public Optional<Matrix> matrix() {
    return Optional.of(map.matrix());
  }

  @Override
  public LocalRows open(Engine engine) {
    return new LocalRows(this, engine, Maps.isSmall(map) ? null : engine.shared(map.matrix()));
  }

  @Override
  public Source of(AffineMap inner) {
    return new LocalSource(atom, Maps.compose(map, inner), weights);
  }
}
