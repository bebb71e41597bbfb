package io.smal.internal.strategy.separable;

import io.smal.internal.backend.ColumnCache;
import io.smal.internal.backend.Engine;
import io.smal.internal.certificate.SeparableCertificate;
import io.smal.internal.certificate.SeparableCertificate.Claim;
import io.smal.internal.certificate.SeparableCertificate.Finding;
import io.smal.internal.problem.SeparableMeasures;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.strategy.Course;
import io.smal.internal.strategy.Outcome;
import io.smal.internal.strategy.control.Settings;
import io.smal.matrix.BlockMatrix;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Advances many courses on one matrix side by side. They share the copies of its columns, and each
 * round ends with one pass that checks all their proposals.
 */
public final class Lanes {
  /** A dual is corrected in the free columns at a cost of the square of their number. */
  private static final int MOST_EXEMPT = 64;

  /** The Gram matrix pays up to so many columns, and so many more for each problem of a path. */
  private static final int GRAM_COLUMNS = 200;

  private static final int GRAM_COLUMNS_PER_PROBLEM = 12;
  private static final int MOST_GRAM_COLUMNS = 2000;

  /** Each step under a total variation factors its segments afresh. */
  private static final int MOST_FUSED_COLUMNS = 500;

  /** The lanes of one wave may take so many bytes, beside the copies of the columns. */
  private static final double WAVE_BYTES = 150e6;

  /** About so many vectors for each lane, as long as a row and as a column. */
  private static final int LANE_VECTORS = 40;

  private static final int MOST_LANES = 12;

  /** A problem's share of the block product that checks it takes about so much of a pass. */
  private static final double PASSES_PER_PROBLEM = 1.0 / 6;

  private record Entry(Course course, Lane lane, SeparableProblem.Reader reader) {}

  private final Matrix matrix;
  private final Engine engine;
  private final Settings settings;
  private final ColumnCache copies;
  private final SeparableCertificate certificate;
  private final SeparableProblem.Reader reader;
  private final List<Entry> wave = new ArrayList<>();
  private @Nullable Lane last;
  private Thread owner = Thread.currentThread();
  private volatile boolean interrupted;

  public Lanes(Matrix matrix, SeparableProblem.Reader reader, Engine engine, Settings settings) {
    this.matrix = matrix;
    this.reader = reader;
    this.engine = engine;
    this.settings = settings;
    copies = new ColumnCache(matrix, engine);
    certificate = new SeparableCertificate(matrix, engine, copies);
  }

  /** Returns whether a problem's data are those of these lanes. */
  public boolean serves(SeparableProblem problem) {
    return problem.loss().allRows().map().matrix().equals(matrix);
  }

  /**
   * Takes each course as far as it can. It leaves one at the first problem that it cannot solve.
   */
  public void advance(List<Course> courses) {
    owner = Thread.currentThread();
    interrupted = false;
    try {
      double bytes = 0;
      for (Course course : courses) {
        if (wave.size() == MOST_LANES || bytes > WAVE_BYTES) {
          runWave();
          bytes = 0;
        }
        bytes += course.isOpen() ? enter(course) : 0;
      }
      runWave();
    } finally {
      wave.clear();
    }
  }

  /** Gives a course a lane if its next problem suits one, and returns the bytes that it takes. */
  private double enter(Course course) {
    SeparableProblem.Reader own = wave.isEmpty() ? reader : new SeparableProblem.Reader();
    SeparableProblem problem = own.read(course.statement(0)).filter(this::serves).orElse(null);
    if (problem == null) {
      return 0;
    }
    SeparableMeasures measures = problem.measures();
    int width = measures.width();
    boolean byGram =
        problem.loss().atom().quadratic()
            && !(matrix instanceof BlockMatrix)
            && width <= Math.min(problem.loss().map().rows(), MOST_GRAM_COLUMNS)
            && width <= GRAM_COLUMNS + (long) GRAM_COLUMNS_PER_PROBLEM * course.remaining();
    int intercepts = matrix instanceof BlockMatrix block ? block.intercepts().length : 0;
    if (measures.exempt().length - intercepts > MOST_EXEMPT
        && !(byGram && SeparableCertificate.hasGram(problem))) {
      return 0;
    }
    if (measures.has(SeparableMeasures.FUSED) && !(byGram && width <= MOST_FUSED_COLUMNS)) {
      return 0;
    }
    long began = System.nanoTime();
    double entries = engine.entriesRead();
    Lane lane =
        wave.isEmpty() && last != null && last.terms.sharesTermsWith(problem)
            ? last
            : new Lane(
                problem,
                byGram ? certificate.gram(problem.loss()) : null,
                copies,
                settings,
                engine.backend());
    last = wave.isEmpty() ? lane : last;
    lane.startFrom(course.startingPoint());
    Target first = lane.expect(problem);
    first.seconds = course.spent().seconds() + Lane.secondsSince(began);
    first.entries = engine.entriesRead() - entries;
    wave.add(new Entry(course, lane, own));
    return Double.BYTES
        * (LANE_VECTORS * ((double) matrix.rows() + width) + (byGram ? 2.0 * width * width : 0));
  }

  private void runWave() {
    // A Gram matrix has read the data already.
    int byRows =
        wave.stream()
            .filter(entry -> entry.lane.gram == null)
            .mapToInt(entry -> entry.course.remaining())
            .sum();
    engine.backend().foresee(matrix, PASSES_PER_PROBLEM * byRows);
    while (!wave.isEmpty()) {
      round();
      wave.removeIf(this::leaves);
    }
  }

  private boolean leaves(Entry entry) {
    read(entry);
    if (entry.lane.hasFailed()) {
      entry.course.noteFailure(entry.lane.targets.get(0).spent());
    }
    return entry.lane.hasFailed() || entry.lane.targets.isEmpty();
  }

  /** Reads a course's next problems, as long as they share the lane's terms. */
  private void read(Entry entry) {
    List<Target> targets = entry.lane.targets;
    while (targets.size() < Math.min(entry.lane.batch(), entry.course.remaining())) {
      Optional<SeparableProblem> next =
          entry
              .reader
              .read(entry.course.statement(targets.size()))
              .filter(entry.lane.terms::sharesTermsWith);
      if (next.isEmpty()) {
        return;
      }
      entry.lane.expect(next.get());
    }
    if (!entry.course.isOpen()) {
      targets.clear();
    }
  }

  private void round() {
    long began = System.nanoTime();
    double entries = engine.entriesRead();
    engine.backend().inParallel(wave.size(), e -> wave.get(e).lane.screen());
    List<Entry> running = holdColumns();
    double seconds = Lane.secondsSince(began);

    List<List<Claim>> proposed = new ArrayList<>();
    running.forEach(entry -> proposed.add(List.of()));
    engine
        .backend()
        .inParallel(
            running.size(),
            e ->
                proposed.set(
                    e, running.get(e).lane.propose(running.size() == 1, this::isInterrupted)));

    began = System.nanoTime();
    List<Finding> findings = certificate.check(proposed.stream().flatMap(List::stream).toList());
    seconds += Lane.secondsSince(began);
    entries = engine.entriesRead() - entries;

    for (int e = 0, from = 0; e < running.size(); from += proposed.get(e++).size()) {
      Entry entry = running.get(e);
      int count = proposed.get(e).size();
      for (Target target : entry.lane.targets.subList(0, count)) {
        target.seconds += seconds / findings.size();
        target.entries += entries / findings.size();
      }
      if (entry.course.isOpen()) {
        for (Outcome outcome :
            entry.lane.advance(findings.subList(from, from + count), isInterrupted())) {
          entry.course.acceptIfOpen(outcome);
        }
      }
    }
  }

  /** Copies the working sets, and returns the lanes that found room. The others wait. */
  private List<Entry> holdColumns() {
    List<Entry> running = new ArrayList<>();
    BitSet wanted = new BitSet();
    for (Entry entry : List.copyOf(wave)) {
      BitSet more =
          entry.lane.gram == null ? (BitSet) entry.lane.working.set.clone() : new BitSet();
      more.or(wanted);
      if (copies.fits(more)) {
        wanted = more;
        running.add(entry);
      } else if (running.isEmpty()) {
        entry.course.noteFailure(entry.lane.targets.get(0).spent());
        wave.remove(entry);
      }
    }
    copies.hold(wanted);
    return running;
  }

  /** Any thread may ask, but only the solving one calls the user's code. */
  private boolean isInterrupted() {
    if (owner.isInterrupted()
        || (Thread.currentThread() == owner && settings.cancelled.getAsBoolean())) {
      interrupted = true;
    }
    return interrupted;
  }
}
