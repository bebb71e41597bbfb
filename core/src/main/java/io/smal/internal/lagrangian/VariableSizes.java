package io.smal.internal.lagrangian;

import io.smal.internal.evaluate.Moments;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds how far each variable must move to matter. Losses come first: a variable matters when it
 * moves their rows as far as the offsets do. Constraints size the variables that are left.
 *
 * <p>Evidence adds up as precisions, which are inverse squared sizes, so the tightest prevails.
 */
final class VariableSizes {
  private final List<Term> terms;
  private final List<Statement.Function> functions;
  private final Centring centring;
  private final double[] reached;
  private final double[] precisions;

  private VariableSizes(
      List<Term> terms, List<Statement.Function> functions, Centring centring, double[] reached) {
    this.reached = reached;
    this.terms = terms;
    this.functions = functions;
    this.centring = centring;
    this.precisions = new double[reached.length];
  }

  /** Returns the precision of each variable. Constraints allow for a point that was reached. */
  static double[] precisions(
      List<Term> terms, List<Statement.Function> functions, Centring centring, double[] reached) {
    VariableSizes sizes = new VariableSizes(terms, functions, centring, reached);
    sizes.sizeByLosses();
    if (!sizes.isComplete()) {
      sizes.sizeByConstraints();
    }
    if (!sizes.isComplete()) {
      sizes.sizeBySharedFunctions();
    }
    sizes.fillWithTypical(reached.length);
    return sizes.precisions;
  }

  /**
   * Under a budget of zero, lowers each variable's size until it moves the measure's rows no
   * further than the smallest variable does. Under tv, for example, the variables must then be
   * equal.
   */
  static void tie(
      List<Term> terms,
      List<Statement.Function> functions,
      Centring centring,
      double[] precisions) {
    for (Term term : terms) {
      Statement.Function function = functions.get(term.function);
      if (function.hasLimit()
          && function.limit() == 0
          && function.nonnegative()
          && !term.isData()) {
        double[] squares = centring.meanSquares(term.evaluator);
        double tightest = 0;
        for (int j = 0; j < squares.length; j++) {
          tightest = squares[j] > 0 ? Math.max(tightest, precisions[j] / squares[j]) : tightest;
        }
        for (int j = 0; j < squares.length; j++) {
          precisions[j] = Math.max(precisions[j], tightest * squares[j]);
        }
      }
    }
  }

  /** Returns the size of the rows that the offsets set, or zero if they set none. */
  static double rowSize(TermEvaluator evaluator) {
    Moments moments = evaluator.moments();
    double variance = moments.offsetVariance();
    double mean = evaluator.intercept() >= 0 && variance > 0 ? 0 : moments.offsetMean();
    double size = Math.sqrt(variance + mean * mean);
    return Math.max(evaluator.atom().rowUnit(), size);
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

  private void sizeByLosses() {
    int read = 0;
    for (Term term : terms) {
      if (!term.atom().indicator() && !term.atom().linear() && rowSize(term.evaluator) > 0) {
        add(term, rowSize(term.evaluator), precisions);
        read = term.isData() ? Math.max(read, term.evaluator.variables()) : read;
      }
    }
    if (IntStream.range(0, read).anyMatch(this::isKnown)) {
      fillWithTypical(read);
    }
  }

  private void sizeByConstraints() {
    Box box = Term.box(terms, precisions.length);
    double[] sizes = new double[terms.size() + precisions.length];
    for (int t = 0; t < terms.size(); t++) {
      double rowSize = constrainedRowSize(terms.get(t));
      sizes[t] = rowSize == 0 ? 0 : rowSize / largestColumn(terms.get(t));
    }
    for (int j = 0; j < precisions.length; j++) {
      sizes[terms.size() + j] = extent(box, j);
    }
    ConstraintSizes all = new ConstraintSizes(sizes);
    double[] evidence = new double[precisions.length];
    for (int t = 0; t < terms.size(); t++) {
      if (sizes[t] > 0 && !all.isRounding(sizes[t])) {
        add(terms.get(t), atLeastReached(terms.get(t), constrainedRowSize(terms.get(t))), evidence);
      }
    }
    addBalanceOfQuadratics(evidence);
    for (int j = 0; j < precisions.length; j++) {
      double extent = extent(box, j);
      double width = box.upper()[j] - box.lower()[j];
      boolean twoSided = width > 0 && Double.isFinite(width);
      if (extent > 0 && !all.isRounding(extent) && (twoSided || evidence[j] == 0)) {
        evidence[j] += Math.pow(twoSided ? extent : Math.max(extent, Math.abs(reached[j])), -2);
      }
    }
    accept(evidence);
  }

  /** Returns the size of the rows at which a constraint binds, or zero if it sets none. */
  private double constrainedRowSize(Term term) {
    Statement.Function function = functions.get(term.function);
    if (term.atom().indicator()) {
      return term.statesBounds() ? 0 : rowSize(term.evaluator);
    }
    boolean attainable = function.limit() > 0 || !function.nonnegative();
    return function.hasLimit() && attainable ? rowSizeAt(term, Math.abs(function.limit())) : 0;
  }

  private double largestColumn(Term term) {
    return Math.sqrt(Arrays.stream(centring.meanSquares(term.evaluator)).max().orElse(0));
  }

  /** Returns the width of a variable's bounds, or else the size of its one bound, or zero. */
  private static double extent(Box box, int j) {
    double width = box.upper()[j] - box.lower()[j];
    double end = Math.min(Math.abs(box.lower()[j]), Math.abs(box.upper()[j]));
    if (width > 0 && Double.isFinite(width)) {
      return width;
    }
    return Double.isFinite(end) ? end : 0;
  }

  /** A limit that is tiny beside the products in its rows says nothing of the variables' sizes. */
  private double atLeastReached(Term term, double rowSize) {
    double[] squares = centring.meanSquares(term.evaluator);
    double products =
        Math.sqrt(Vectors.weightedSquares(Arrays.copyOf(reached, squares.length), squares));
    return Math.max(rowSize, products);
  }

  /** A quadratic objective with the slope c and the diagonal Q falls by about c'c / 2Q. */
  private void addBalanceOfQuadratics(double[] evidence) {
    double[] slopes = new double[evidence.length];
    double[] diagonal = new double[evidence.length];
    for (Term term : terms) {
      double total = term.weight * term.evaluator.moments().weight();
      double[] squares = centring.meanSquares(term.evaluator);
      for (int j = 0; term.function == 0 && j < squares.length; j++) {
        slopes[j] += term.atom().linear() ? total * Math.sqrt(squares[j]) : 0;
        diagonal[j] += term.atom().quadraticNearZero() ? total * squares[j] : 0;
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
  private void sizeBySharedFunctions() {
    double[] probe = probe(precisions);
    double[] zero = new double[probe.length];
    double[] changes = new double[functions.size()];
    for (Term term : terms) {
      changes[term.function] +=
          term.weight * Math.abs(term.evaluator.value(probe) - term.evaluator.value(zero));
    }
    double[] evidence = new double[precisions.length];
    for (Term term : terms) {
      add(term, rowSizeAt(term, changes[term.function]), evidence);
    }
    accept(evidence);
  }

  /** Returns the size of the rows at which a term is worth about the given value. */
  private static double rowSizeAt(Term term, double value) {
    double rows = term.evaluator.moments().weight();
    double mean = value / term.weight / (term.atom().separable() ? rows : 1);
    return term.atom().quadraticNearZero() ? Math.sqrt(2 * mean) : mean;
  }

  private void add(Term term, double rowSize, double[] evidence) {
    double[] squares = centring.meanSquares(term.evaluator);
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
