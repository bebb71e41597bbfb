package io.smal.internal.spark;

import io.smal.internal.certificate.Dependence;
import io.smal.internal.certificate.Directions;
import io.smal.internal.certificate.LocalDual;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.Maps;
import java.io.Serializable;

/** What a job asks of each piece's dual. It also asks what the certificate will want next. */
sealed interface DualQuestion extends Serializable {
  void ask(LocalDual dual, DualSums sums);

  /** Returns whether an answer to this holds the answer to another. */
  default boolean covers(DualQuestion other) {
    return equals(other);
  }

  /** Returns whether the dual is done with after this. */
  default boolean isLast() {
    return false;
  }

  /** The residual of the variables that directions move, and whether any row is exhausted. */
  record Residual(Directions directions, int variables) implements DualQuestion {
    int[] moved() {
      return Maps.below(directions.support(), variables);
    }

    @Override
    public void ask(LocalDual dual, DualSums sums) {
      CompensatedVector all = new CompensatedVector(variables);
      dual.addResidual(directions, all);
      int[] moved = moved();
      sums.residual = new CompensatedVector(moved.length);
      for (int k = 0; k < moved.length; k++) {
        sums.residual.add(k, 1, all, moved[k]);
      }
      sums.hasExhaustedRows = dual.hasExhaustedRows();
    }
  }

  /** The directions' Gram matrix, and their residual. */
  record Gram(Residual residual, boolean doubled) implements DualQuestion {
    @Override
    public void ask(LocalDual dual, DualSums sums) {
      sums.gram = new GramMatrix(residual.directions.count(), doubled);
      dual.addGram(residual.directions, sums.gram);
      residual.ask(dual, sums);
    }

    @Override
    public boolean covers(DualQuestion other) {
      return equals(other) || residual.equals(other);
    }
  }

  /** Whether each candidate moves no row. */
  record Dependent(Directions directions, Directions candidates) implements DualQuestion {
    @Override
    public void ask(LocalDual dual, DualSums sums) {
      sums.dependence = new Dependence(candidates.count(), directions.count());
      dual.testDependence(directions, candidates, sums.dependence);
    }
  }

  /** The residual of all variables and the minorant, under a last correction of length theta. */
  record Product(double theta, boolean compensated, int variables) implements DualQuestion {
    @Override
    public void ask(LocalDual dual, DualSums sums) {
      sums.residual = new CompensatedVector(variables);
      dual.addProduct(theta, compensated, sums.residual);
      sums.add(dual.minorant());
    }

    @Override
    public boolean isLast() {
      return true;
    }
  }
}
