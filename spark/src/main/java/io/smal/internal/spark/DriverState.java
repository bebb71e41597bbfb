package io.smal.internal.spark;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.atom.Values;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Moments;
import io.smal.internal.linalg.Maps;
import io.smal.internal.spark.Question.Derivatives;
import io.smal.internal.spark.Question.Slopes;
import io.smal.internal.spark.Question.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The driver's side of the data terms. It notes commands, which cost no job, and remembers answers.
 *
 * <p>The solver moves all terms together and asks each the same. So they share one position, and
 * the job for the first term answers for the rest.
 */
final class DriverState {
  private static final int[] NONE = {};

  /** The gradients in some variables, and the values, as they were in the request's state. */
  private record Evaluation(Request request, int[] variables, double[][][] sums) {}

  private record Measurement(Value question, double[][][] sums) {}

  private record Probe(Slopes question, double[][][] sums) {}

  final Atom atom;
  final int width;
  final int intercept;
  final int variables;
  final RemoteChecks checks;

  private final Blocks blocks;
  private final Design design;
  private final double[] scales;
  private final Moments[] moments;
  private final TermState[] states;
  private Position position;
  private long line = Position.NO_LINE;
  private Vector direction;
  private int[] expectedCurvature = NONE;

  private @Nullable Evaluation evaluation;
  private boolean evaluationIsCurrent;
  private Hessians hessians = Hessians.NONE;
  private @Nullable Measurement measurement;
  private @Nullable Probe probe;

  DriverState(Blocks blocks, double[] scales, boolean hasIntercept) {
    this.blocks = blocks;
    this.scales = scales;
    // A typical count keeps large offsets from excusing a gap. No other atom reads it.
    atom = blocks.labelling.atom(new double[] {census(0).largestStart});
    width = scales.length;
    intercept = hasIntercept ? width : -1;
    variables = hasIntercept ? width + 1 : width;
    moments = new Moments[blocks.labelling.terms()];
    Arrays.setAll(moments, term -> census(term).moments(scales));
    states = new TermState[moments.length];
    double[][] uncentred = {scales, new double[width]};
    design = new Design(blocks.labelling, blocks.broadcast(uncentred), intercept);
    checks = new RemoteChecks(blocks, design, variables);
    Arrays.fill(states, TermState.of(design.columns()));
    direction = compress(new double[variables]);
    position = new Position(direction, Position.NO_LINE, 0);
  }

  private static Vector compress(double[] x) {
    return Vectors.dense(x).compressed();
  }

  Census census(int term) {
    return blocks.survey.terms[term];
  }

  Moments moments(int term) {
    return moments[term];
  }

  /** Only the driver knows which columns are constant, and so must centre to exactly nothing. */
  void centreColumns(int term, double[] means) {
    double[] live = scales.clone();
    double[] shift = new double[width];
    for (int j = 0; j < width; j++) {
      if (moments[term].variances()[j] == 0 && moments[term].means()[j] == means[j]) {
        live[j] = 0;
      } else {
        shift[j] = means[j] / scales[j];
      }
    }
    TermState before = states[term];
    change(
        term,
        TermState.of(blocks.broadcast(new double[][] {live, shift}))
            .withSmoothing(before.smoothing(), before.eta()));
    hessians = Hessians.NONE;
    measurement = null;
  }

  void smooth(int term, Smoothing smoothing, double eta) {
    if (!atom.smooth()) {
      change(term, states[term].withSmoothing(smoothing, eta));
    }
  }

  /** Takes the duals of the last gradient as the centres. */
  void recentre(int term) {
    if (atom.centred()) {
      Request last = Objects.requireNonNull(evaluation).request;
      List<TermState.Recentring> journal =
          last.states().get(term).journalWith(blocks.broadcast(last.position().point()));
      change(term, states[term].withJournal(journal));
    }
  }

  double eta(int term) {
    return states[term].eta();
  }

  /** Takes a placement's duals as the centres. */
  void place(int term, Placement placement) {
    change(
        term,
        states[term].withPlacement(
            blocks.broadcast(position.point()), blocks.broadcast(placement)));
  }

  AdmittedRows admit(
      int term, double[] x, Placement placement, double reach, int count, Engine engine) {
    Position at = new Position(compress(x), Position.NO_LINE, 0);
    Admission job =
        new Admission(design, term, states[term], at, blocks.broadcast(placement), reach, count);
    return blocks.run(job, engine).sum(term);
  }

  void clearCentres(int term) {
    change(term, states[term].withJournal(List.of()));
  }

  private void change(int term, TermState state) {
    if (!state.equals(states[term])) {
      states[term] = state;
      forgetDerivatives();
    }
  }

  void aim(double[] along) {
    line++;
    direction = compress(along);
    probe = null;
  }

  void advance(double step, double[] x) {
    position = new Position(compress(x), line, step);
    forgetDerivatives();
  }

  private void forgetDerivatives() {
    evaluationIsCurrent = false;
    probe = null;
    // The Hessian of least squares is the same everywhere.
    hessians = atom.quadratic() ? hessians : Hessians.NONE;
  }

  void expectCurvature(int[] curved) {
    expectedCurvature = curved;
  }

  /** Moves to x, and returns one term's gradient in the wanted variables. */
  double[] gradient(int term, double[] x, int[] wanted, Engine engine) {
    Vector point = compress(x);
    if (!point.equals(position.point())) {
      position = new Position(point, Position.NO_LINE, 0);
      forgetDerivatives();
    }
    Evaluation known = evaluationIsCurrent ? evaluation : null;
    if (known == null || !(isAll(known.variables) || Arrays.equals(known.variables, wanted))) {
      known = evaluate(wanted, expectedCurvature, engine);
    }
    expectedCurvature = NONE;
    double[] gradient = known.sums[term][Derivatives.GRADIENT];
    return known.variables.length == wanted.length ? gradient : Maps.pick(gradient, wanted);
  }

  private boolean isAll(int[] some) {
    return some.length == variables;
  }

  Values values(int term) {
    return Derivatives.values(Objects.requireNonNull(evaluation).sums[term]);
  }

  /** Returns what stands for the duals of the last gradient. */
  Iterate dual(int term) {
    Request last = Objects.requireNonNull(evaluation).request;
    return new Iterate(blocks.nextNumber(), last.states().get(term), last.position().point());
  }

  /** Returns Hessians that cover the curved variables. A job for them renews the gradient too. */
  Hessians hessians(int[] wanted, int[] curved, Engine engine) {
    if (!hessians.cover(curved)) {
      evaluate(wanted, curved, engine);
    }
    return hessians;
  }

  private Evaluation evaluate(int[] wanted, int[] curved, Engine engine) {
    int[] missing = hessians.cover(curved) ? NONE : curved;
    Request request = request(new Derivatives(isAll(wanted) ? null : wanted, missing));
    evaluation = new Evaluation(request, wanted, run(request, engine));
    evaluationIsCurrent = true;
    hessians = missing.length > 0 ? new Hessians(missing, evaluation.sums) : hessians;
    return evaluation;
  }

  /** Returns the exact value at x, from products that were taken afresh there. */
  double value(int term, double[] x, Engine engine) {
    if (evaluation == null && atom.smooth()) {
      // A solve first measures the point that it will start from.
      gradient(term, x, Maps.range(variables), engine);
    }
    Vector point = compress(x);
    if (evaluation != null
        && evaluationIsCurrent
        && position.line() == Position.NO_LINE
        && point.equals(position.point())) {
      return values(term).exact;
    }
    return measure(point, false, engine)[term][0][0];
  }

  /** Returns the part of the value at x that outliers make. */
  double outlying(int term, double[] x, Engine engine) {
    return atom.robust() ? measure(compress(x), true, engine)[term][0][1] : 0;
  }

  private double[][][] measure(Vector point, boolean withOutlying, Engine engine) {
    if (measurement == null
        || !measurement.question.point().equals(point)
        || (withOutlying && !measurement.question.withOutlying())) {
      Value question = new Value(point, withOutlying);
      measurement = new Measurement(question, run(request(question), engine));
    }
    return measurement.sums;
  }

  /** Returns one term's slopes at the steps, and then its values if they are wanted. */
  double[][] probe(int term, double[] steps, boolean withValues, Engine engine) {
    if (probe == null
        || !Arrays.equals(probe.question.steps(), steps)
        || (withValues && !probe.question.withValues())) {
      // Of two terms one is a constraint, which will want its values.
      Slopes question = new Slopes(line, direction, steps.clone(), withValues || states.length > 1);
      probe = new Probe(question, run(request(question), engine));
    }
    return probe.sums[term];
  }

  private Request request(Question question) {
    return new Request(design, List.of(states), position, question);
  }

  private double[][][] run(Request request, Engine engine) {
    Answer<double[][]> answer = blocks.run(request, engine);
    return IntStream.range(0, states.length).mapToObj(answer::sum).toArray(double[][][]::new);
  }
}
