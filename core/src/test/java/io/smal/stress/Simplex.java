package io.smal.stress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Minimises a sum of pieces {@code max(lower z, upper z)}, with {@code z = Ax + b}, in exact
 * arithmetic. It runs the bounded-variable simplex method on the dual,
 *
 * <pre>maximise b'u subject to A'u = 0 and lower <= u <= upper,</pre>
 *
 * whose tableau has only a row for each x. An infinite slope makes a piece a constraint.
 */
final class Simplex {
  /** Its interval must hold zero, so that {@code u = 0} can start the method. */
  record Piece(LinearForm form, double lower, double upper) {}

  /** After so many steps of length zero, Bland's rule takes over from Dantzig's, against cycles. */
  private static final int MOST_DEGENERATE_STEPS = 20;

  /** The n artificial columns, fixed at zero; then the linear cost; then the given pieces. */
  private final List<Piece> columns = new ArrayList<>();

  private final int n;

  /** A row for each x, and a last one for the reduced costs. */
  private final Tableau tableau;

  private final int[] basis;

  /** The values of the nonbasic columns, and zero for the basic ones. */
  private final double[] resting;

  Simplex(int variables, LinearForm cost, List<Piece> pieces) {
    n = variables;
    basis = IntStream.range(0, n).toArray();
    Arrays.stream(basis).forEach(j -> columns.add(new Piece(LinearForm.variable(j), 0, 0)));
    columns.add(new Piece(cost, 0, 1));
    columns.addAll(pieces);
    resting = new double[columns.size()];
    tableau = new Tableau(n + 1, columns.size());
    for (int k = 0; k < columns.size(); k++) {
      int column = k;
      columns.get(k).form.coefficients().forEach((j, value) -> tableau.add(j, column, value));
    }
  }

  /** Phase one: raises the linear cost's own dual from 0 to 1, and fixes it there if it can. */
  boolean findFeasibleDual() {
    maximize(k -> k == n ? Dyadic.ONE : Dyadic.ZERO);
    columns.set(n, new Piece(columns.get(n).form, 1, 1));
    return duals()[n].equals(tableau.denominator);
  }

  /** Phase two: returns the optimum to 256 bits, or nothing if the dual is unbounded. */
  Optional<Dyadic> optimum() {
    return maximize(k -> columns.get(k).form.offset())
        ? Optional.of(verifiedValue().divide(tableau.denominator))
        : Optional.empty();
  }

  /** Returns false if the objective has no maximum. */
  private boolean maximize(IntFunction<Dyadic> gain) {
    for (int k = 0; k < columns.size(); k++) {
      Dyadic reduced = gain.apply(k).times(tableau.denominator);
      for (int i = 0; i < n; i++) {
        reduced = reduced.minus(gain.apply(basis[i]).times(tableau.entries[i][k]));
      }
      tableau.entries[n][k] = reduced;
    }
    for (int degenerate = 0; ; ) {
      int entering = entering(degenerate > MOST_DEGENERATE_STEPS);
      if (entering < 0) {
        return true;
      }
      Optional<Block> block = ratioTest(entering);
      if (block.isEmpty()) {
        return false;
      }
      move(entering, block.get());
      degenerate = block.get().room.signum() == 0 ? degenerate + 1 : 0;
    }
  }

  private int entering(boolean bland) {
    Dyadic[] reduced = tableau.entries[n];
    int best = -1;
    for (int k = 0; k < reduced.length; k++) {
      int direction = reduced[k].signum();
      if (direction != 0
          && resting[k] != bound(k, direction)
          && (best < 0 || (!bland && reduced[k].abs().compareTo(reduced[best].abs()) > 0))) {
        best = k;
      }
    }
    return best;
  }

  private double bound(int column, int direction) {
    return direction > 0 ? columns.get(column).upper : columns.get(column).lower;
  }

  /** A column that meets a bound after a step of {@code room / rate}. Its row is -1 if nonbasic. */
  private record Block(int column, int row, double bound, Dyadic room, Dyadic rate) {
    boolean precedes(Block other) {
      int order = room.times(other.rate).compareTo(other.room.times(rate));
      return order != 0 ? order < 0 : column < other.column;
    }
  }

  private Optional<Block> ratioTest(int entering) {
    int direction = tableau.entries[n][entering].signum();
    Dyadic[] u = duals();
    List<Block> blocks = new ArrayList<>();
    for (int i = -1; i < n; i++) {
      int column = i < 0 ? entering : basis[i];
      Dyadic rate = i < 0 ? tableau.denominator : tableau.entries[i][entering].negate();
      double bound = bound(column, direction * rate.signum());
      if (rate.signum() != 0 && Double.isFinite(bound)) {
        Dyadic room = tableau.denominator.times(bound).minus(u[column]).abs();
        blocks.add(new Block(column, i, bound, room, rate.abs()));
      }
    }
    return blocks.stream().reduce((first, next) -> next.precedes(first) ? next : first);
  }

  private void move(int entering, Block block) {
    resting[entering] = 0;
    resting[block.column] = block.bound;
    if (block.row >= 0) {
      tableau.pivot(block.row, entering);
      basis[block.row] = entering;
    }
  }

  /** Returns u times the denominator. */
  private Dyadic[] duals() {
    Dyadic[] u = Dyadic.zeros(resting.length);
    for (int k = 0; k < u.length; k++) {
      if (resting[k] != 0) {
        Dyadic value = Dyadic.of(resting[k]);
        u[k] = tableau.denominator.times(value);
        for (int i = 0; i < n; i++) {
          u[basis[i]] = u[basis[i]].minus(tableau.entries[i][k].times(value));
        }
      }
    }
    return u;
  }

  /**
   * Returns the optimum times the denominator, after checking the optimality conditions on the
   * original data. The artificial columns' reduced costs are x.
   */
  private Dyadic verifiedValue() {
    Dyadic[] x = tableau.entries[n];
    Dyadic[] u = duals();
    Dyadic[] gradient = Dyadic.zeros(n);
    Dyadic value = Dyadic.ZERO;
    boolean optimal = true;
    for (int k = n; k < u.length; k++) {
      LinearForm form = columns.get(k).form;
      Dyadic z = form.offset().times(tableau.denominator);
      for (int j : form.coefficients().keySet()) {
        z = z.plus(form.coefficients().get(j).times(x[j]));
        gradient[j] = gradient[j].plus(form.coefficients().get(j).times(u[k]));
      }
      for (int side : new int[] {-1, 1}) {
        double bound = bound(k, side);
        int room =
            Double.isFinite(bound) ? side * tableau.denominator.times(bound).compareTo(u[k]) : 1;
        optimal &= z.signum() == side ? room == 0 : room >= 0;
      }
      value = value.plus(form.offset().times(u[k]));
    }
    if (!optimal || !Arrays.equals(gradient, Dyadic.zeros(n))) {
      throw new AssertionError("the simplex method ended short of the optimality conditions");
    }
    return value;
  }
}
