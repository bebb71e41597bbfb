package io.smal.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.certificate.Directions;
import io.smal.internal.certificate.TermDual;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.problem.Duals;
import io.smal.spark.Mishaps;
import io.smal.spark.Sample;
import io.smal.spark.Sessions;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A dual on the executors is one vector in all its jobs, or else proves nothing. */
class RemoteDualTest {
  private static final int WIDTH = 3;
  private static final double[] POINT = {0.1, -0.2, 0.3, 0.4};
  private static final double[] CORRECTION = {0, 0, 0, 1e-3};
  private static final Directions INTERCEPT =
      new Directions(1, new int[] {WIDTH}, new int[] {0, 1}, new int[] {0}, new double[] {1});

  private final Engine engine = new Engine(new ScalarBackend());
  private Blocks blocks;
  private List<RemoteTerm> terms;
  private List<TermEvaluator> evaluators;

  @BeforeEach
  void open() {
    Labelling labelling = new Labelling("hinge", Labelling.Kind.SEPARATE_CLASSES);
    Sample sample = Sample.numbers(120, WIDTH, 1).classes();
    blocks =
        Blocks.cache(sample.rows(Sessions.local()), labelling, true, StorageLevel.MEMORY_ONLY(), 2);
    DriverState driver = new DriverState(blocks, AffineMap.ones(WIDTH), true);
    terms = List.of(new RemoteTerm(driver, 0), new RemoteTerm(driver, 1));
    evaluators = terms.stream().map(term -> term.evaluator(engine)).toList();
    evaluators.forEach(rows -> rows.smooth(Smoothing.CENTRED, 100));
    evaluators.forEach(rows -> rows.gradient(POINT));
  }

  @AfterEach
  void close() {
    blocks.close();
  }

  private TermDual dual(int term, Duals.Dual proposed) {
    return terms.get(term).check(engine).dual(proposed, 1, 1);
  }

  private TermDual corrected(Duals.Dual proposed) {
    TermDual dual = dual(0, proposed);
    dual.addGram(INTERCEPT, new GramMatrix(1, true));
    dual.correct(INTERCEPT, CORRECTION);
    dual.addResidual(INTERCEPT, new CompensatedVector(WIDTH + 1));
    return dual;
  }

  /** Returns the residual, its radius in the intercept, the constant and the gauge. */
  private static double[] finish(TermDual dual) {
    CompensatedVector residual = new CompensatedVector(WIDTH + 1);
    dual.addProduct(1e-3, true, residual);
    TermDual.Minorant minorant = dual.minorant();
    return new double[] {
      residual.value(0),
      residual.value(WIDTH),
      residual.radius(WIDTH),
      minorant.constant().least(),
      minorant.gauge()
    };
  }

  private void endEpoch() {
    evaluators.forEach(TermEvaluator::recentre);
    evaluators.forEach(rows -> rows.gradient(POINT));
  }

  @Test
  void threeJobsAnswerForBothTerms() {
    int before = blocks.jobs();
    List<TermDual> duals =
        IntStream.range(0, 2).mapToObj(term -> dual(term, evaluators.get(term).dual())).toList();
    for (TermDual dual : duals) {
      dual.forgetCorrections();
      dual.addGram(INTERCEPT, new GramMatrix(1, true));
    }
    duals.forEach(dual -> dual.addResidual(INTERCEPT, new CompensatedVector(WIDTH + 1)));
    duals.forEach(dual -> dual.correct(INTERCEPT, CORRECTION));
    duals.forEach(dual -> dual.addResidual(INTERCEPT, new CompensatedVector(WIDTH + 1)));
    duals.forEach(TermDual::dropExhaustedRows);
    duals.forEach(RemoteDualTest::finish);
    assertThat(blocks.jobs() - before).isEqualTo(3);
  }

  @Test
  void anEarlierDualIsFoundAgainAndLeavesTheSolverAlone() {
    endEpoch();
    Duals.Dual earlier = evaluators.get(0).dual();
    double[] expected = finish(corrected(earlier));
    endEpoch();
    double[] present = finish(corrected(evaluators.get(0).dual()));
    assertThat(present[1]).isNotCloseTo(expected[1], within(1e-3));
    assertThat(finish(corrected(earlier))).containsExactly(expected, within(1e-12));
    assertThat(finish(corrected(evaluators.get(0).dual()))).containsExactly(present, within(1e-12));
  }

  @Test
  void aLostBlockRepeatsTheCorrections() {
    Duals.Dual proposed = evaluators.get(0).dual();
    double[] expected = finish(corrected(proposed));
    Mishaps.during(
        Mishaps::dropBlocks,
        () -> assertThat(finish(corrected(proposed))).containsExactly(expected, within(1e-12)));
  }

  @Test
  void aLostBlockStillAllowsForTheLastCorrection() {
    TermDual dual = dual(0, evaluators.get(0).dual());
    dual.addGram(INTERCEPT, new GramMatrix(1, true));
    Mishaps.during(Mishaps::dropBlocks, () -> assertThat(finish(dual)[2]).isGreaterThan(1e-5));
  }

  @Test
  void aLostBlockWithOtherDualsProvesNothing() {
    for (int epoch = 0; epoch <= TermState.LONGEST_JOURNAL; epoch++) {
      endEpoch();
    }
    TermDual dual = corrected(evaluators.get(0).dual());
    Mishaps.during(Mishaps::dropBlocks, () -> assertThat(finish(dual)[4]).isInfinite());
  }
}
