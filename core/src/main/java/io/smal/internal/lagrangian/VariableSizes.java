package io.smal.internal.lagrangian;

import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Logistic;
import io.smal.internal.evaluate.Moments;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.problem.Box;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds how far each variable must move to matter. Losses speak first: a variable matters when it
 * moves their rows as far as the offsets do. Constraints speak for the variables that are left.
 *
 * <p>Evidence adds up as precisions, which are inverse squared sizes, so the tightest prevails.
 */
final class VariableSizes {
  private final List<Term> terms;
  private final double[] limits;
  private final Centring centring;
  private final double[] precisions;

  private VariableSizes(List<Term> terms, double[] limits, Centring centring, int variables) {
    this.terms = terms;
    this.limits = limits;
    this.centring = centring;
    this.precisions = new double[variables];
  }

  /** Returns the precision of each variable. */
  static double[] precisions(List<Term> terms, double[] limits, Centring centring, int variables) {
    VariableSizes sizes = new VariableSizes(terms, limits, centring, variables);
    sizes.askLosses();
    if (!sizes.isComplete()) {
      sizes.askConstraints();
    }
    if (!sizes.isComplete()) {
      sizes.askNeighbours();
    }
    sizes.fillWithTypical(variables);
    return sizes.precisions;
  }

  /** Returns the size of the rows that the offsets set, or zero if they set none. */
  static double rowSize(TermEvaluator rows) {
    Moments moments = rows.moments();
    double variance = moments.offsetVariance();
    double mean = rows.intercept() >= 0 && variance > 0 ? 0 : moments.offsetMean();
    double size = Math.sqrt(variance + mean * mean);
    return rows.atom() instanceof Logistic ? Math.max(1, size) : size;
  }

  /** Returns a point of mixed signs, about one size away from zero in all. */
  static double[] probe(double[] precisions) {
    SplittableRandom random = new SplittableRandom(1);
    double[] probe = new double[precisions.length];
    for (int j = 0; j < probe.length; j++) {
      double length = (0.5 + random.nextDouble()) * (random.nextBoolean() ? 1 : -1);
      probe[j] = precisions[j] > 0 ? length / Math.sqrt(precisions[j] * probe.length) : 0;
    }
    return probe;
  }

  private boolean isComplete() {
    for (double precision : precisions) {
      if (precision == 0) {
        return false;
      }
    }
    return true;
  }

  private void askLosses() {
    int read = 0;
    for (Term term : terms) {
      if (!term.atom().indicator() && !isLinear(term) && rowSize(term.rows) > 0) {
        add(term, rowSize(term.rows), precisions);
        read = term.isData() ? Math.max(read, term.rows.variables()) : read;
      }
    }
    if (IntStream.range(0, read).anyMatch(this::isKnown)) {
      fillWithTypical(read);
    }
  }

  private void askConstraints() {
    double[] evidence = new double[precisions.length];
    for (Term term : terms) {
      if (term.atom().indicator() && !term.statesBounds()) {
        add(term, rowSize(term.rows), evidence);
      } else if (!Double.isNaN(limits[term.function])) {
        add(term, rowSizeAt(term, Math.abs(limits[term.function])), evidence);
      }
    }
    addBalanceOfQuadratics(evidence);
    Box box = Term.box(terms, precisions.length);
    for (int j = 0; j < precisions.length; j++) {
      double width = box.upper()[j] - box.lower()[j];
      evidence[j] += width > 0 ? 1 / (width * width) : 0;
      double end = Double.isFinite(box.lower()[j]) ? box.lower()[j] : box.upper()[j];
      evidence[j] = evidence[j] == 0 && end != 0 ? 1 / (end * end) : evidence[j];
    }
    accept(evidence);
  }

  /** A quadratic objective with the slope c and the diagonal Q falls by about c'c / 2Q. */
  private void addBalanceOfQuadratics(double[] evidence) {
    double[] slopes = new double[evidence.length];
    double[] diagonal = new double[evidence.length];
    for (Term term : terms) {
      double total = term.weight * term.rows.moments().weight();
      double[] squares = centring.meanSquares(term.rows);
      for (int j = 0; term.function == 0 && j < squares.length; j++) {
        slopes[j] += isLinear(term) ? total * Math.sqrt(squares[j]) : 0;
        diagonal[j] += term.atom() instanceof Huber ? total * squares[j] : 0;
      }
    }
    double fall = 0;
    for (int j = 0; j < evidence.length; j++) {
      fall += diagonal[j] > 0 ? slopes[j] * slopes[j] / diagonal[j] : 0;
    }
    for (int j = 0; fall > 0 && j < evidence.length; j++) {
      evidence[j] += diagonal[j] / fall;
    }
  }

  /** A variable that shares a function with known ones matters when it does as much as they do. */
  private void askNeighbours() {
    double[] probe = probe(precisions);
    double[] zero = new double[probe.length];
    double[] changes = new double[limits.length];
    for (Term term : terms) {
      changes[term.function] +=
          term.weight * Math.abs(term.rows.value(probe) - term.rows.value(zero));
    }
    double[] evidence = new double[precisions.length];
    for (Term term : terms) {
      add(term, rowSizeAt(term, changes[term.function]), evidence);
    }
    accept(evidence);
  }

  /** Returns the size of the rows at which a term is worth about the given value. */
  private static double rowSizeAt(Term term, double value) {
    double rows = term.rows.moments().weight();
    double mean = value / term.weight / (term.atom().separable() ? rows : 1);
    return term.atom() instanceof Huber ? Math.sqrt(2 * mean) : mean;
  }

  private static boolean isLinear(Term term) {
    return term.atom().equals(Interval.LINEAR);
  }

  private void add(Term term, double rowSize, double[] evidence) {
    double[] squares = centring.meanSquares(term.rows);
    for (int j = 0; rowSize > 0 && j < squares.length; j++) {
      evidence[j] += squares[j] / (rowSize * rowSize);
    }
  }

  private void accept(double[] evidence) {
    for (int j = 0; j < precisions.length; j++) {
      precisions[j] = precisions[j] > 0 ? precisions[j] : evidence[j];
    }
  }

  private boolean isKnown(int variable) {
    return precisions[variable] > 0 && variable != centring.intercept();
  }

  /** Gives the unknown among the first variables the geometric mean of the known. */
  private void fillWithTypical(int count) {
    if (isComplete()) {
      return;
    }
    double logarithms = 0;
    int known = 0;
    for (int j = 0; j < count; j++) {
      if (isKnown(j)) {
        logarithms += Math.log(precisions[j]);
        known++;
      }
    }
    double typical = Math.exp(logarithms / Math.max(1, known));
    for (int j = 0; j < count; j++) {
      precisions[j] = precisions[j] > 0 ? precisions[j] : typical;
    }
  }
}
