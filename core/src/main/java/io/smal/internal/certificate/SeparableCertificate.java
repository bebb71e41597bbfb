package io.smal.internal.certificate;

import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;

import io.smal.internal.backend.CentredGram;
import io.smal.internal.backend.ColumnCache;
import io.smal.internal.backend.ColumnMoments;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Screen;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks many points of separable problems on one matrix, in one pass over it. It is told only each
 * point and its budgets' multipliers, and takes the loss's gradient there as the dual.
 */
public final class SeparableCertificate {
  /**
   * A point to check.
   *
   * @param multipliers for each kind of measure; only those of budgets are read
   * @param byGram whether to check least squares through its Gram matrix, and not row by row
   */
  public record Claim(
      SeparableProblem problem, SparsePoint point, double[] multipliers, boolean byGram) {}

  /**
   * What holds at a point.
   *
   * @param error how far the true objective may lie from that evaluated
   * @param needed for each kind of measure, the least level at which no coefficient would move
   * @param slopes the loss's gradient in the coefficients, which proves nothing. A device leaves
   *     zeros for those that are far from moving theirs.
   */
  public record Finding(
      Evaluation evaluation, double error, LowerBound bound, double[] needed, double[] slopes) {}

  /** The allowance for rounding grows with the rows, though the rounding itself hardly does. */
  private static final double ERROR_PER_ROW = 1e-11;

  private final Matrix matrix;
  private final Engine engine;
  private final ColumnCache copies;
  private final Map<LocalTerm, CentredGram> grams = new WeakHashMap<>();
  private final Map<Object, Map<LocalTerm, FreeColumns>> freeColumns = new WeakHashMap<>();
  private final SlopeScreens screens = new SlopeScreens();
  private @Nullable CentredGram firstGram;
  private double[] lengths = {};

  /** The copies spare a pass for the scores, where they hold a point's columns. */
  public SeparableCertificate(Matrix matrix, Engine engine, ColumnCache copies) {
    this.matrix = matrix;
    this.engine = engine;
    this.copies = copies;
  }

  /** Returns whether a claim on a problem may be checked through its Gram matrix. */
  public static boolean hasGram(SeparableProblem problem) {
    return problem.loss().atom().quadratic() && FreeColumns.of(problem).length == 0;
  }

  /** Returns the Gram matrix of a loss, which it forms once. The solver may read it too. */
  public CentredGram gram(LocalTerm loss) {
    CentredGram gram = grams.get(loss);
    if (gram == null) {
      LocalTerm.AllRows rows = loss.allRows();
      gram =
          firstGram == null
              ? CentredGram.of(rows.map(), rows.weights(), engine)
              : firstGram.forRows(rows.map(), rows.weights(), engine);
      firstGram = firstGram == null ? gram : firstGram;
      grams.put(loss, gram);
    }
    return gram;
  }

  /** Returns a finding for each claim. */
  public List<Finding> check(List<Claim> claims) {
    LossDual[] duals = new LossDual[claims.size()];
    List<Integer> byRows = new ArrayList<>();
    for (int c = 0; c < duals.length; c++) {
      Optional<LossDual> byGram = gramDual(claims.get(c));
      if (byGram.isPresent()) {
        duals[c] = byGram.get();
      } else {
        byRows.add(c);
      }
    }
    if (!byRows.isEmpty()) {
      List<RowsDual> ofRows = rowsDuals(byRows.stream().map(claims::get).toList());
      for (int k = 0; k < ofRows.size(); k++) {
        duals[byRows.get(k)] = ofRows.get(k);
      }
    }
    Finding[] findings = new Finding[claims.size()];
    engine
        .backend()
        .inParallel(findings.length, c -> findings[c] = finding(claims.get(c), duals[c]));
    return List.of(findings);
  }

  /** Returns the dual by the Gram matrix, unless cancellation has spoilt the loss's value there. */
  private Optional<LossDual> gramDual(Claim claim) {
    if (!claim.byGram || !hasGram(claim.problem)) {
      return Optional.empty();
    }
    CentredGram gram = gram(claim.problem.loss());
    LossDual dual = new GramDual(claim.problem, claim.point, gram, engine.backend().vectors());
    double allowed = ERROR_PER_ROW * matrix.rows() * dual.value().value();
    return dual.valueError() <= allowed ? Optional.of(dual) : Optional.empty();
  }

  private List<RowsDual> rowsDuals(List<Claim> claims) {
    if (lengths.length == 0) {
      ColumnMoments moments = engine.moments(matrix, AffineMap.ones(matrix.rows()));
      lengths = new double[matrix.columns()];
      Arrays.setAll(lengths, moments::length);
    }
    double[][] vectors = scores(claims);
    List<FreeColumns> free = claims.stream().map(claim -> freeColumns(claim.problem)).toList();
    RowsDual[] duals = new RowsDual[claims.size()];
    double[][] products = new double[duals.length][];
    engine
        .backend()
        .inParallel(
            duals.length,
            c -> {
              Claim claim = claims.get(c);
              duals[c] = new RowsDual(claim.problem, claim.point, vectors[c], free.get(c), lengths);
              vectors[c] = duals[c].signed();
              products[c] = new double[matrix.columns()];
            });
    engine.count((double) matrix.entries());
    engine.shared(matrix).screenTransposedBlock(vectors, products, () -> screens(claims, duals));
    engine.backend().inParallel(duals.length, c -> duals[c].takeProduct(products[c]));
    return List.of(duals);
  }

  private List<Screen> screens(List<Claim> claims, RowsDual[] duals) {
    return IntStream.range(0, duals.length)
        .mapToObj(c -> screens.of(claims.get(c), duals[c].error(), lengths))
        .toList();
  }

  private FreeColumns freeColumns(SeparableProblem problem) {
    return freeColumns
        .computeIfAbsent(problem.measures(), unused -> new WeakHashMap<>())
        .computeIfAbsent(problem.loss(), unused -> new FreeColumns(problem));
  }

  /** Returns the matrix's product with each claim's coefficients. */
  private double[][] scores(List<Claim> claims) {
    double[][] scores = new double[claims.size()][];
    if (claims.stream().allMatch(claim -> copies.holds(claim.point.support()))) {
      engine
          .backend()
          .inParallel(
              scores.length,
              c -> {
                Claim claim = claims.get(c);
                scores[c] = copies.combine(claim.point.support(), coefficients(claim));
              });
      return scores;
    }
    double[][] dense = new double[scores.length][matrix.columns()];
    for (int c = 0; c < scores.length; c++) {
      Maps.place(coefficients(claims.get(c)), claims.get(c).point.support(), dense[c]);
      scores[c] = new double[matrix.rows()];
    }
    engine.count((double) matrix.entries());
    engine.shared(matrix).multiplyBlock(dense, scores);
    return scores;
  }

  private static double[] coefficients(Claim claim) {
    double[] scales = claim.problem.loss().map().scales();
    double[] coefficients = claim.point.values().clone();
    for (int k = 0; k < coefficients.length; k++) {
      coefficients[k] *= scales[claim.point.support()[k]];
    }
    return coefficients;
  }

  private static Finding finding(Claim claim, LossDual dual) {
    SeparableProblem problem = claim.problem;
    BitSet held = held(problem.measures().box, claim.point);
    SeparableBound byNorms = new SeparableBound(problem, dual, claim.multipliers, held, false);
    double bound = byNorms.value();
    if (problem.measures().has(RIDGE)) {
      bound =
          Math.max(bound, new SeparableBound(problem, dual, claim.multipliers, held, true).value());
    }
    return new Finding(
        evaluate(problem, claim.point, dual.value()),
        dual.valueError(),
        new LowerBound(bound, Obstacle.NONE, dual.dependent(), new int[0]),
        byNorms.needed,
        dual.slopes());
  }

  private static BitSet held(Box box, SparsePoint point) {
    BitSet held = new BitSet();
    for (int k = 0; k < point.support().length; k++) {
      int j = point.support()[k];
      if (point.values()[k] == box.lower()[j] || point.values()[k] == box.upper()[j]) {
        held.set(j);
      }
    }
    return held;
  }

  private static Evaluation evaluate(
      SeparableProblem problem, SparsePoint point, TermCheck.Value loss) {
    double[] values = problem.measures().values(point);
    double[] excesses = new double[problem.statement().functions().size()];
    double objective = loss.value() + problem.statement().constant();
    double violation = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      double value = problem.factors()[kind] * values[kind];
      int function = problem.functions()[kind];
      double limit = problem.statement().function(function).limit();
      if (problem.isBudget(kind)) {
        excesses[function] = value - limit;
        violation = value <= limit ? violation : Math.max(violation, (value - limit) / limit);
      } else {
        objective += value;
      }
    }
    for (int k = 0; k < point.support().length; k++) {
      if (problem.measures().box.clamp(point.support()[k], point.values()[k])
          != point.values()[k]) {
        violation = Double.POSITIVE_INFINITY;
      }
    }
    return new Evaluation(objective, Math.abs(objective - loss.outlying()), violation, excesses);
  }
}
