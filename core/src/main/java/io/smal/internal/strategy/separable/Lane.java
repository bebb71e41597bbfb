package io.smal.internal.strategy.separable;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.CentredGram;
import io.smal.internal.backend.ColumnCache;
import io.smal.internal.certificate.SeparableCertificate.Claim;
import io.smal.internal.certificate.SeparableCertificate.Finding;
import io.smal.internal.inner.coordinate.Descent;
import io.smal.internal.inner.coordinate.Descent.Aim;
import io.smal.internal.inner.coordinate.Descent.Iterate;
import io.smal.internal.inner.coordinate.WorkingCopies;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.problem.Outliers;
import io.smal.internal.problem.SeparableMeasures;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import io.smal.internal.strategy.Outcome;
import io.smal.internal.strategy.control.Settings;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The way along one path. In each round it chooses a working set, proposes solutions to its next
 * few problems there, and moves on as far as the certificate accepts them.
 */
final class Lane {
  /** The relative gap of a solve on the way. */
  private static final double ROUGH = 1e-2;

  /** A point with a wider relative gap says little of the columns that a solution needs. */
  private static final double FAR = 0.5;

  /** The solver aims at this share of the tolerance, and at a tenth more after each rejection. */
  private static final double AIM = 0.5;

  /** A point that fails though solved a hundred times too well is held back by rounding. */
  private static final int MOST_REJECTIONS = 3;

  /** Continuation and a growing set need a few dozen rounds at worst, so more means a cycle. */
  private static final int MOST_ROUNDS = 100;

  /** After so many stalls in a row, even on the way, lower levels will only be harder. */
  private static final int MOST_STALLS = 2;

  /** A block product gains little from more vectors than this. */
  private static final int LARGEST_BATCH = 16;

  final SeparableProblem terms;
  final @Nullable CentredGram gram;

  /** The problems that have been read and not yet solved. */
  final List<Target> targets = new ArrayList<>();

  final WorkingColumns working;
  private final SeparableMeasures measures;
  private final Settings settings;
  private final ColumnCache copies;
  private final double leastDivisor;
  private final Backend backend;
  private final List<Descent.Memory> memories;
  private int[] columns = {};
  private Iterate iterate = Iterate.at(SparsePoint.ORIGIN);
  private @Nullable SparsePoint before;
  private double @Nullable [] delivered;
  private @Nullable WorkingCopies lastHeld;

  /** The last proposals, from the one where the lane stands, and what was found at each. */
  private final List<Claim> claims = new ArrayList<>();

  private final List<Finding> findings = new ArrayList<>();
  private double floor;
  private int batch = 1;
  private int rejections;
  private boolean byGram;

  /** Whether it stands at a rejected solution of the next problem. */
  private boolean repeats;

  /** Whether it has come from so far that the next working set may well lack something. */
  private boolean tentative;

  /** Least squares may be solved through its Gram matrix, and then needs no working set. */
  Lane(
      SeparableProblem terms,
      @Nullable CentredGram gram,
      ColumnCache copies,
      Settings settings,
      Backend backend) {
    this.copies = copies;
    this.terms = terms;
    this.gram = gram;
    this.settings = settings;
    measures = terms.measures();
    working = new WorkingColumns(measures);
    this.backend = backend;
    memories = List.of(new Descent.Memory(backend), new Descent.Memory(backend));
    byGram = gram != null;
    double start = Descent.nullLoss(terms, copies.columns(new int[0]), backend);
    // Outliers can make a robust loss as large as they like.
    if (terms.loss().atom().robust()) {
      start = Math.min(start, terms.weight() * Outliers.typicalValue(terms.loss()));
    }
    double weight = terms.weight() * Arrays.stream(terms.loss().allRows().weights()).sum();
    double most = weight * terms.loss().atom().largestStart();
    leastDivisor = Scaling.FLOOR * (most < start ? most : start);
  }

  /** Starts from a point. If that is the last solution, all that is known of it still holds. */
  @SuppressWarnings("ReferenceEquality") // Comparing the entries would cost the problem's width.
  void startFrom(double @Nullable [] point) {
    targets.clear();
    rejections = 0;
    repeats = false;
    tentative = false;
    if (point == null || point != delivered) {
      double[] x = point == null ? new double[measures.width()] : point.clone();
      for (int j = 0; measures.isBounded() && j < measures.width(); j++) {
        x[j] = measures.box.clamp(j, x[j]);
      }
      iterate = Iterate.at(SparsePoint.of(x, measures.width()));
      before = null;
      claims.clear();
      findings.clear();
      batch = 1;
    }
  }

  /** Adds a problem to those that it knows of. */
  Target expect(SeparableProblem problem) {
    Target target = new Target(problem, leastDivisor, settings);
    targets.add(target);
    return target;
  }

  /** Returns how many problems it would like to know of. */
  int batch() {
    return batch;
  }

  /** Chooses the working set, and the level below which this round does not go. */
  void screen() {
    working.begin(iterate.point());
    boolean continues = !findings.isEmpty() && !measures.has(SeparableMeasures.FUSED);
    floor = continues ? working.nextFloor(claims.get(0), findings.get(0)) : 0;
    working.add(before == null ? new int[0] : before.support());
    if (gram != null) {
      working.addAll();
    } else if (!findings.isEmpty()) {
      // Copying sparse columns takes a whole pass, however few they are.
      boolean sparse = terms.loss().map().matrix() instanceof SparseMatrix;
      boolean near = repeats && !tentative && delivered == null;
      working.addCandidates(claims, findings, targets.get(0), floor, near && !sparse);
    }
    columns = working.listed();
  }

  /**
   * Solves the next problems on the working set, and returns their claims.
   *
   * @param alone whether no other lane is there to keep the threads busy
   */
  List<Claim> propose(boolean alone, BooleanSupplier stopped) {
    List<Target> next = targets.subList(0, Math.min(batch, targets.size()));
    // A factor is carried from point to point, but sweeps can as well take every other one.
    int strands = alone && next.size() > 1 && !memories.get(0).hasFactor() ? memories.size() : 1;
    memories.get(0).setAlone(alone && strands == 1);
    memories.forEach(memory -> memory.setOnPath(delivered != null));
    WorkingCopies held = new WorkingCopies(copies.columns(gram == null ? columns : new int[0]));
    if (lastHeld != null) {
      held.inherit(lastHeld);
    }
    // Many lanes would each keep their own.
    lastHeld = alone ? held : null;
    backend.inParallel(
        strands,
        strand -> {
          Descent descent = open(held, memories.get(strand));
          for (int t = strand; t < next.size() && solve(next.get(t), descent, stopped); ) {
            t += strands;
          }
        });
    claims.clear();
    findings.clear();
    for (Target target : next) {
      claims.add(new Claim(target.problem, target.proposal.point(), target.multipliers(), byGram));
      if (target.floored || !target.solved) {
        break;
      }
    }
    return List.copyOf(claims);
  }

  private Descent open(WorkingCopies held, Descent.Memory memory) {
    Descent descent =
        gram != null
            ? Descent.onGram(terms, columns, gram, iterate, memory)
            : Descent.onRows(terms, columns, held, iterate, memory);
    if (before != null) {
      descent.cameFrom(before, terms);
    }
    return descent;
  }

  /** Returns whether the solve reached the target, so that another can go on from there. */
  private boolean solve(Target target, Descent descent, BooleanSupplier stopped) {
    long began = System.nanoTime();
    double work = descent.work();
    BooleanSupplier mayStep =
        () -> {
          boolean may = target.hasRoom(secondsSince(began)) && !stopped.getAsBoolean();
          target.steps += may ? 1 : 0;
          return may;
        };
    double accuracy = AIM * settings.tolerance * Math.pow(0.1, rejections);
    double gap = tentative ? Math.max(ROUGH, accuracy) : accuracy;
    boolean again = repeats && target == targets.get(0);
    Aim aim = new Aim(floor, gap, Math.max(ROUGH, gap), accuracy * leastDivisor, again);
    target.solved = descent.solve(target.problem, aim, mayStep);
    target.floored = descent.isFloored(target.problem);
    target.proposal = descent.iterate();
    target.seconds += secondsSince(began);
    target.entries += descent.work() - work;
    return target.solved && !target.floored;
  }

  static double secondsSince(long began) {
    return (System.nanoTime() - began) / 1e9;
  }

  /** Moves on through the proposals as far as they are finished, and returns their outcomes. */
  List<Outcome> advance(List<Finding> found, boolean interrupted) {
    List<Outcome> outcomes = new ArrayList<>();
    int at = 0;
    for (; at < found.size(); at++) {
      Target target = targets.get(0);
      Finding finding = found.get(at);
      boolean optimal = target.isOptimal(finding);
      settings.listener.accept(target.snapshot(finding.evaluation()));
      boolean ended = optimal || interrupted || !target.hasRoom(0);
      before = repeats ? before : iterate.point();
      iterate = target.proposal;
      target.stalls = target.solved ? 0 : target.stalls + 1;
      if (!ended && !tentative) {
        countRejection(target, finding);
      }
      tentative =
          !ended && gram == null && (target.floored || (!tentative && target.gap(finding) > FAR));
      repeats = !ended && !target.floored;
      if (!ended) {
        break;
      }
      Ending early = interrupted ? Ending.INTERRUPTED : Ending.LIMIT_REACHED;
      outcomes.add(target.outcome(optimal ? Ending.OPTIMAL : early, finding));
      delivered = outcomes.get(at).warmStart().point();
      targets.remove(0);
      rejections = 0;
      if (interrupted && !optimal) {
        break;
      }
    }
    boolean all = at == found.size();
    batch = Math.min(LARGEST_BATCH, all ? 2 * batch : Math.max(1, at));
    int first = Math.min(at, found.size() - 1);
    claims.subList(0, first).clear();
    findings.addAll(found.subList(first, found.size()));
    return outcomes;
  }

  /** A proposal is at fault only if its working set lacked nothing. */
  private void countRejection(Target target, Finding finding) {
    if (target.floored && target.solved) {
      return;
    }
    if (working.lacksAny(finding, target.multipliers())) {
      return;
    }
    // The Gram matrix's allowance for rounding is wider than that of the rows.
    rejections += byGram ? 0 : target.solved ? 1 : MOST_REJECTIONS;
    byGram = false;
  }

  /** Returns whether the next problem is better left to the general solver. */
  boolean hasFailed() {
    Target next = targets.isEmpty() ? null : targets.get(0);
    return rejections >= MOST_REJECTIONS
        || (next != null && (next.rounds >= MOST_ROUNDS || next.stalls >= MOST_STALLS));
  }
}
