package io.smal.cli.option;

import io.smal.PaperSchedule;
import io.smal.Schedule;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of schedule, and the parameters of the paper's two. */
public final class ScheduleOptions {
  private enum Kind {
    ADAPTIVE,
    GEOMETRIC,
    CONSTANT
  }

  private enum Smoothing {
    SQRT,
    SOFTPLUS,
    NONE
  }

  @Option(
      names = "--schedule",
      paramLabel = "NAME",
      description =
          "adaptive (the default), or the paper's geometric or constant, which alone take the"
              + " options below.")
  String kind = "adaptive";

  @Option(names = "--rho", paramLabel = "R", description = "The first rho. Default: 10.")
  @Nullable Double rho;

  @Option(
      names = "--zeta",
      paramLabel = "Z",
      description = "The growth of rho in a geometric epoch. Default: 1.01.")
  @Nullable Double zeta;

  @Option(
      names = "--eta-decay",
      paramLabel = "D",
      description = "The paper's delta: eta falls as k^-(2 + D). Default: 0.01.")
  @Nullable Double decay;

  @Option(names = "--eta", paramLabel = "E", description = "Keep eta fixed at E.")
  @Nullable Double eta;

  @Option(
      names = "--strong-convexity",
      paramLabel = "MU",
      description = "The objective's modulus, for the strongly convex form.")
  @Nullable Double modulus;

  @Option(
      names = "--smoothing",
      paramLabel = "NAME",
      description = "sqrt (the default), softplus, or none for the N-AL baseline.")
  @Nullable String smoothing;

  @Option(
      names = "--gamma",
      paramLabel = "FORM[:C]",
      description =
          "Stop by the criteria T1 and T2, with gamma C times constant, eta or eta-over-rho.")
  @Nullable String gamma;

  @Option(names = "--max-epochs", paramLabel = "K", description = "The most epochs. Default: 50.")
  @Nullable Integer epochs;

  public Schedule schedule() {
    Kind chosen = Arguments.choice("--schedule", Kind.class, kind);
    Arguments.require(
        zeta == null || chosen == Kind.GEOMETRIC, "--zeta needs --schedule geometric");
    if (chosen == Kind.ADAPTIVE) {
      Arguments.require(
          Stream.of(rho, decay, eta, modulus, smoothing, gamma, epochs).allMatch(Objects::isNull),
          "the adaptive schedule has no parameters; pass --schedule geometric or constant");
      return Schedule.adaptive();
    }
    PaperSchedule paper = chosen == Kind.GEOMETRIC ? Schedule.geometric() : Schedule.constant();
    paper = Arguments.with(paper, rho, PaperSchedule::withRho);
    paper = Arguments.with(paper, zeta, PaperSchedule::withGrowth);
    paper = Arguments.with(paper, decay, PaperSchedule::withDelta);
    paper = Arguments.with(paper, eta, PaperSchedule::withFixedEta);
    paper = Arguments.with(paper, modulus, PaperSchedule::withStrongConvexity);
    paper = Arguments.with(paper, smoothing, ScheduleOptions::smoothed);
    paper = Arguments.with(paper, gamma, ScheduleOptions::terminated);
    return Arguments.with(paper, epochs, PaperSchedule::withEpochs);
  }

  private static PaperSchedule smoothed(PaperSchedule paper, String name) {
    return switch (Arguments.choice("--smoothing", Smoothing.class, name)) {
      case SQRT -> paper;
      case SOFTPLUS -> paper.withSoftplus();
      case NONE -> paper.withoutSmoothing();
    };
  }

  private static PaperSchedule terminated(PaperSchedule paper, String text) {
    String[] sides = text.split(":", 2);
    return paper.withTermination(
        Arguments.choice("--gamma", PaperSchedule.Gamma.class, sides[0]),
        sides.length == 1 ? 1 : Setting.number("--gamma " + text + ": ", sides[1]));
  }
}
