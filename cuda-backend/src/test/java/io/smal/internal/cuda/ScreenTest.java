package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.ConvexFunction;
import io.smal.Domain;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.ResidentMatrix;
import io.smal.internal.backend.Screen;
import io.smal.internal.backend.ScreenNorms;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A screened product keeps all that its definition asks for, and little else travels. */
@ExtendWith(Rig.class)
final class ScreenTest {
  private static final int ROWS = 12;
  private static final int WIDTH = 3000;

  @ParameterizedTest
  @CsvSource({"DOUBLE, 1, 0", "FLOAT, 3, 1", "SPARSE, 2, 0", "DOUBLE, 2, 1"})
  void keepsWhatExceedsTheLevelAndTheBest(Storage storage, int each, int backwards) {
    if (!Rig.REAL) {
      Register.BACKWARDS.set(backwards);
    }
    Random random = new Random(each);
    int width = 67;
    // More than stay on the device.
    List<Screen> screens = new ArrayList<>();
    for (int s = 0; s < 19; s++) {
      double[] weights = random.doubles((long) each * width, 0.5, 2).toArray();
      weights[3] = Double.POSITIVE_INFINITY;
      weights[4] = 0;
      int[][] groups = s % 2 == 0 ? new int[0][] : new int[][] {{9, 60, 7}, {}, {each * width - 1}};
      double level = s == 5 ? 0 : Math.pow(2, s % 7);
      screens.add(new Screen(new ScreenNorms(weights, groups), level, s == 6 ? 1000 : s));
    }
    double[][] u = Specimen.of(Storage.DOUBLE, each * screens.size(), ROWS, 0).entries();
    double[][] whole = new double[u.length][width];
    try (Accelerator device = Rig.open(Rig.TINY)) {
      ResidentMatrix matrix = device.load(Specimen.of(storage, ROWS, width, 0).matrix());
      matrix.multiplyTransposedBlock(u, whole);
      for (int again = 0; again < 2; again++) {
        double[][] g = new double[u.length][width];
        int[] kept = matrix.screen(u, screens);
        matrix.downloadKept(kept, g);
        for (int s = 0; s < kept.length; s++) {
          check(screens.get(s), joined(whole, s, each), joined(g, s, each), kept[s]);
        }
      }
    }
  }

  private static double[] joined(double[][] vectors, int screen, int each) {
    return Arrays.stream(vectors, screen * each, (screen + 1) * each)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static void check(Screen screen, double[] whole, double[] screened, int kept) {
    double[] scores = screen.norms().scores(whole);
    double[] rising = Arrays.stream(scores).sorted().toArray();
    double last =
        screen.best() == 0
            ? Double.POSITIVE_INFINITY
            : rising[Math.max(0, rising.length - screen.best())];
    double step = screen.level() / Screen.THRESHOLDS;
    int needed = 0;
    int allowed = 0;
    for (int j = 0; j < scores.length; j++) {
      boolean must = scores[j] > screen.level() || (scores[j] >= last && scores[j] > 0);
      boolean may = !(scores[j] < Math.min(last, screen.level()) - step);
      needed += must ? 1 : 0;
      allowed += may ? 1 : 0;
      if (must || !may) {
        assertThat(screened[j]).isCloseTo(must ? whole[j] : 0, within(1e-12));
      }
    }
    assertThat(kept).isBetween(needed, allowed);
  }

  /** The columns' sizes span six orders, which their scales undo. */
  @ParameterizedTest
  @ValueSource(strings = {"penalty", "budget", "net", "box", "groups", "both", "outputs"})
  void solvesAsTheHostDoesWithFewOfTheSlopes(String kind) {
    Rig.hurry();
    Random random = new Random(7);
    double[] units = random.doubles(WIDTH, -7, 7).map(Math::exp).toArray();
    double[][] entries = new double[ROWS][WIDTH];
    for (double[] row : entries) {
      Arrays.setAll(row, j -> (random.nextGaussian() + j % 3) / units[j]);
    }
    Problem problem = problem(kind, Matrix.of(entries), units, random);
    Solution host = Solver.defaults().withBackend("scalar").solve(problem);
    Solution card = Solver.defaults().withBackend("cuda").solve(problem);
    assertThat(card.status()).isEqualTo(Status.OPTIMAL);
    assertThat(card.steps()).isEqualTo(host.steps());
    assertThat(card.objective()).isCloseTo(host.objective(), within(1e-9));
    assertThat(card.lowerBound().orElseThrow())
        .isCloseTo(host.lowerBound().orElseThrow(), within(1e-9));
    if (!Rig.REAL) {
      // The moments are two vectors, and the first slopes may all exceed the level.
      long vector = 8L * WIDTH * (kind.equals("outputs") ? 2 : 1);
      assertThat(Register.BYTES_DOWN.get()).isLessThan(3 * vector + card.epochs() * vector / 4);
    }
  }

  private static Domain nonnegative() {
    double[] lower = new double[WIDTH + 1];
    double[] upper = new double[WIDTH + 1];
    lower[WIDTH] = Double.NEGATIVE_INFINITY;
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return Domain.box(lower, upper);
  }

  private static Problem problem(String kind, Matrix features, double[] units, Random random) {
    boolean outputs = kind.equals("outputs");
    Operator one = Operator.of(features).scaleColumns(units).withIntercept();
    Operator scores = outputs ? one.forOutputs(2) : one;
    double[] response = random.doubles(scores.rows(), -1, 1).toArray();
    int width = outputs ? 2 * WIDTH : WIDTH;
    ConvexFunction loss = Functions.mean(Elementwise.halfSquare(), scores.minus(response));
    Operator all = Operator.identity(width);
    ConvexFunction l1 = Functions.l1().of(all);
    ConvexFunction groups =
        Functions.groupNorms(IntStream.range(0, width / 4).map(g -> 4).toArray()).of(all);
    return switch (kind) {
      case "penalty" -> Problem.minimize(loss.plus(l1.times(0.3)));
      case "budget" -> Problem.minimize(loss).subjectTo("l1", l1.atMost(0.3));
      case "net" ->
          Problem.minimize(loss.plus(l1.times(0.3)).plus(Functions.halfSquaredNorm().of(all)));
      case "box" -> Problem.minimize(loss.plus(l1.times(0.3))).within(nonnegative());
      case "both" -> Problem.minimize(loss.plus(groups.times(0.45)).plus(l1.times(0.02)));
      default -> Problem.minimize(loss.plus(groups.times(outputs ? 0.4 : 0.45)));
    };
  }
}
