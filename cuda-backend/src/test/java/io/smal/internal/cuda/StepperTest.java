package io.smal.internal.cuda;

import static io.smal.internal.atom.Smoothing.CENTRED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Balls;
import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Logistic;
import io.smal.internal.atom.Simplex;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.backend.Stepper;
import io.smal.internal.backend.Stepper.Trial;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.internal.linalg.AffineMap;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The device's steps beside the definition's, scalar by scalar. */
@ExtendWith(Rig.class)
final class StepperTest {
  private static final int ROWS = 45;

  static Stream<Named<Atom>> atoms() {
    double[] caps = new Random(2).doubles(ROWS, 0.02, 0.2).toArray();
    return Stream.of(
        Named.of("absolute", Interval.ABSOLUTE),
        Named.of("hinge", Interval.HINGE),
        Named.of("quantile", new Interval(-0.3, 0.7)),
        Named.of("linear", Interval.LINEAR),
        Named.of("nonpositive", Interval.NONPOSITIVE),
        Named.of("nonnegative", Interval.NONNEGATIVE),
        Named.of("zero", Interval.ZERO),
        Named.of("square", Huber.SQUARE),
        Named.of("huber", new Huber(0.8)),
        Named.of("logistic", new Logistic()),
        Named.of("one ball", new Balls(new int[] {0, ROWS})),
        Named.of("uneven balls", new Balls(new int[] {0, 1, 3, 4, 30, 33, ROWS})),
        Named.of("small balls", new Balls(IntStream.rangeClosed(0, ROWS).toArray())),
        Named.of("maximum", new Simplex(AffineMap.ones(ROWS), false)),
        Named.of("tail", new Simplex(caps, false)),
        Named.of("largest size", new Simplex(AffineMap.ones(ROWS), true)));
  }

  @ParameterizedTest
  @MethodSource("atoms")
  void smoothsEveryAtomInEveryFamily(Atom atom) {
    for (Smoothing smoothing : Smoothing.values()) {
      compare(
          backend -> {
            SmoothProblems builder = new SmoothProblems(backend, 6);
            AffineMap data = builder.data(Storage.DOUBLE, ROWS);
            return builder
                .add(0, atom, data, smoothing)
                .add(1, atom, builder.withNewRows(data), smoothing)
                .build(0, -0.5);
          });
    }
  }

  @ParameterizedTest
  @EnumSource
  void stepsOnEveryStorage(Storage storage) {
    compare(backend -> SmoothProblems.fusedLasso(backend, storage, 70, 41));
  }

  @Test
  void takesSlackConstraintsEmptyFunctionsEmptyTermsAndRescaledCopies() {
    compare(
        backend -> {
          SmoothProblems builder = new SmoothProblems(backend, 9);
          AffineMap data = builder.data(Storage.SPARSE, 20);
          return builder
              .add(3, Interval.HINGE, data, CENTRED)
              .add(0, Interval.ABSOLUTE, builder.band(1, -2, 1), CENTRED)
              .add(
                  0, new Logistic(), data.withColumns(AffineMap.ones(9), data.shift(), -1), CENTRED)
              .add(1, Huber.SQUARE, builder.data(Storage.FLOAT, 11), CENTRED)
              .add(3, Interval.ABSOLUTE, builder.data(Storage.DOUBLE, 0), CENTRED)
              .add(3, new Balls(new int[] {0}), builder.data(Storage.SPARSE, 0), CENTRED)
              .add(3, Huber.SQUARE, builder.withNewRows(data), CENTRED)
              .build(0, 1e3, 0, 0.2);
        });
  }

  @Test
  void takesAProblemWithoutTerms() {
    compare(backend -> new SmoothProblems(backend, 3).build(0));
  }

  @ParameterizedTest
  @MethodSource("atoms")
  void showsAnOverflowAndRecoversFromIt(Atom atom) {
    try (Backend backend = Rig.open(Rig.TINY)) {
      SmoothProblems builder = new SmoothProblems(backend, 6);
      Stepper stepper =
          backend
              .stepper(builder.add(0, atom, builder.data(Storage.DOUBLE, ROWS), CENTRED).build(0))
              .orElseThrow();
      stepper.begin(new double[] {1}, new double[1], new double[1]);
      double[] before = scalars(stepper, 5, 0.5);
      assertThat(scalars(stepper, Double.NaN, 0.5)[2]).isNaN();
      assertThat(scalars(stepper, 5, 0.5)).isEqualTo(before);
    }
  }

  @Test
  void leavesAUsersAtomToTheHost() {
    Atom own =
        (Atom)
            Proxy.newProxyInstance(
                Atom.class.getClassLoader(),
                new Class<?>[] {Atom.class},
                (self, method, arguments) -> method.invoke(Huber.SQUARE, arguments));
    try (Backend backend = Rig.open(Rig.TINY)) {
      SmoothProblems builder = new SmoothProblems(backend, 3);
      assertThat(backend.stepper(builder.add(0, own, builder.band(1), CENTRED).build(0))).isEmpty();
    }
  }

  private static void compare(Function<Backend, SmoothProblem> problems) {
    for (Tuning tuning : List.of(Rig.TINY, Tuning.DEFAULT)) {
      try (Backend backend = Rig.open(tuning)) {
        double[] expected = trace(problems.apply(backend), ReferenceStepper::new);
        Function<SmoothProblem, Stepper> onDevice =
            problem -> backend.stepper(problem).orElseThrow();
        double[] actual = trace(problems.apply(backend), onDevice);
        for (int k = 0; k < expected.length; k++) {
          assertThat(expected[k]).isFinite();
          assertThat(actual[k])
              .as("value %d under %s", k, tuning)
              .isCloseTo(expected[k], within(1e-10 * Math.abs(expected[k]) + 1e-13));
        }
        if (!Rig.REAL) {
          Register.BACKWARDS.set(1 - Register.BACKWARDS.get());
        }
        assertThat(trace(problems.apply(backend), onDevice)).as("a second run").isEqualTo(actual);
      }
    }
  }

  /** Returns all that three short epochs show, with rejected steps and moves of the centres. */
  private static double[] trace(SmoothProblem problem, Function<SmoothProblem, Stepper> steppers) {
    List<double[]> seen = new ArrayList<>();
    Random random = new Random(3);
    int terms = problem.terms().size();
    int functions = problem.limits().length;
    try (Stepper stepper = steppers.apply(problem)) {
      for (double eta : new double[] {200, 2, 0.3}) {
        double[] lambda = random.doubles(functions).toArray();
        double[] rho = random.doubles(functions, 0.1, 0.5).toArray();
        for (int k = 0; k < functions; k++) {
          int function = k;
          if (k == 0) {
            lambda[k] = rho[k] = Double.NaN;
          } else if (problem.terms().stream().noneMatch(term -> term.function() == function)) {
            lambda[k] = rho[k] = 0;
          }
        }
        stepper.begin(random.doubles(terms, eta / 2, eta).toArray(), lambda, rho);
        seen.add(scalars(stepper, 0.5, 0.9));
        for (double momentum : new double[] {0, 0.3, 0.6}) {
          seen.add(scalars(stepper, 20, momentum));
          stepper.accept();
        }
        double[] x = new double[problem.start().length];
        stepper.read(x);
        seen.add(x);
        boolean[] flags = new boolean[terms];
        for (int t = 0; t < terms; t++) {
          flags[t] = (t % 2 == 0) == (eta > 100);
        }
        stepper.recentre(flags);
      }
    }
    return seen.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[] scalars(Stepper stepper, double lipschitz, double momentum) {
    Trial trial = new Trial();
    stepper.attempt(lipschitz, momentum, trial);
    return new double[] {
      trial.step, trial.bend, trial.gradientChange, trial.secant, trial.uphill, trial.move
    };
  }
}
