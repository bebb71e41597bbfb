package io.smal.cli.option;

import io.smal.model.Sweep;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The shape of a range that is found from the data. */
public final class RangeOptions {
  public static final String GO_FURTHER = "a smaller --depth, or more values, go further";

  @Option(
      names = "--points",
      paramLabel = "N",
      description =
          "The values in a range. Default: 100, or 10 by 10 in a grid; for np, 20 or 5 by 5.")
  @Nullable Integer points;

  @Option(
      names = "--depth",
      paramLabel = "R",
      description =
          "How far a range goes: for the lasso, the last penalty over the first. Default: 1e-4, or"
              + " 1e-2 if the columns outnumber the distinct rows.")
  @Nullable Double depth;

  /** Returns the settings that vary, checked against these flags. */
  public List<Setting> varying(List<Setting> settings, int most) {
    List<Setting> varying = settings.stream().filter(Setting::varies).toList();
    Arguments.require(
        varying.size() <= most,
        varying.size() + " measures vary, but at most " + most + " may; give the rest a value");
    Arguments.require(
        (points == null && depth == null)
            || varying.stream().anyMatch(setting -> setting.values().isEmpty()),
        "--points and --depth shape a range, so they need a measure without values");
    return varying;
  }

  public List<Sweep> sweeps(List<Setting> varying, Measures measures) {
    return varying.stream().map(setting -> sweep(setting, measures)).toList();
  }

  private Sweep sweep(Setting setting, Measures measures) {
    Sweep sweep = Sweep.of(measures.of(setting), setting.role());
    if (setting.values().isEmpty()) {
      return Arguments.with(Arguments.with(sweep, points, Sweep::points), depth, Sweep::depth);
    }
    return sweep.values(setting.values().stream().mapToDouble(Double::doubleValue).toArray());
  }
}
