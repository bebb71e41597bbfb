package io.smal.internal.inner.barrier;

import io.smal.internal.backend.Engine;
import java.util.List;
import java.util.Optional;

/** The choice between a dense and a sparse factor. Costs are rough nanoseconds. */
final class Factors {
  /** A factor that takes longer is not considered. */
  private static final double MOST_COST = 2e10;

  /** The triangle then takes 144 MB, and a Gram matrix as much again. */
  private static final int MOST_DENSE_ORDER = 6000;

  /** Only a sparse factor keeps equalities apart, and that accuracy is worth this much. */
  private static final double WORTH_OF_ACCURACY = 1e7;

  /** Finding a sparse pattern takes this long for each entry, spread over the steps it serves. */
  private static final double ANALYSIS_COST = 20;

  /** It also takes 50 bytes for each. */
  private static final double MOST_ANALYSED_ENTRIES = 1e7;

  private Factors() {}

  /** Returns the cheaper factor, unless both are too costly. */
  static Optional<Factor> cheapest(Lifting lifting, List<Equations> equations, Engine engine) {
    int order = lifting.sizes.length;
    Factor dense = new DenseFactor(order, equations, lifting.expansions, engine.backend());
    double denseCost = order > MOST_DENSE_ORDER ? Double.POSITIVE_INFINITY : dense.cost();
    double entries = (double) lifting.expansions.stream().mapToLong(Expansion::entries).sum();
    boolean rigid = false;
    for (Equations rows : equations) {
      entries += (double) rows.map.entries();
      rigid |= rows.isRigid() && rows.map.rows() > 1;
    }
    double mostCost = Math.min(MOST_COST, Math.max(rigid ? WORTH_OF_ACCURACY : 0, denseCost));
    Optional<Factor> sparse =
        entries <= MOST_ANALYSED_ENTRIES && ANALYSIS_COST * entries <= mostCost
            ? SparseFactor.analyse(order, equations, lifting.expansions, engine, mostCost)
            : Optional.empty();
    return sparse
        .filter(factor -> factor.cost() <= mostCost)
        .or(() -> denseCost <= MOST_COST ? Optional.of(dense) : Optional.empty());
  }
}
