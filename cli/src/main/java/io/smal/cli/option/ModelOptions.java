package io.smal.cli.option;

import io.smal.model.LinearConstraint;
import io.smal.model.MeasureKind;
import io.smal.model.MeasureKind.Argument;
import io.smal.model.Role;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What is asked of the coefficients of a linear model. */
public final class ModelOptions {
  /** The measures, for the help and for completion. */
  static final class MeasureNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return MeasureKind.names().iterator();
    }
  }

  @Option(
      names = "--budget",
      paramLabel = "MEASURE=V...",
      preprocessor = Arguments.Several.class,
      completionCandidates = MeasureNames.class,
      description = "Keep a measure of the coefficients at or below V: ${COMPLETION-CANDIDATES}.")
  List<String> budgets = new ArrayList<>();

  @Option(
      names = "--penalty",
      paramLabel = "MEASURE=V...",
      preprocessor = Arguments.Several.class,
      description =
          "Add V times a measure to the objective. With l1 and --standardize, V is glmnet's lambda.")
  List<String> penalties = new ArrayList<>();

  @Option(
      names = "--mix",
      paramLabel = "M",
      description =
          "elastic-net is the paper's (1 - M) l1 + M l2, with l2 not squared. 0 is the lasso, so M is"
              + " nearly the reverse of glmnet's alpha: for that, see --l1-ratio. Default: 0.5.")
  @Nullable Double mix;

  @Option(
      names = "--l1-ratio",
      paramLabel = "A",
      description =
          "The measure glmnet is A l1 + (1 - A) ridge, the elastic net of glmnet (A is its alpha)"
              + " and scikit-learn. 1 is the lasso. Default: 0.5.")
  @Nullable Double l1Ratio;

  @Option(
      names = "--groups",
      paramLabel = "FILE",
      description = "For group: a table with the header feature,group.")
  @Nullable Path groups;

  @Option(
      names = "--edges",
      paramLabel = "FILE",
      description = "For graph-tv: a table with the header from,to.")
  @Nullable Path edges;

  @Option(
      names = "--exempt",
      paramLabel = "COLUMN...",
      preprocessor = Arguments.Several.class,
      description = "Leave a coefficient out of every measure. With l1:age, only l1 leaves it out.")
  List<String> exempt = new ArrayList<>();

  @Option(
      names = "--factor",
      paramLabel = "COLUMN=W...",
      preprocessor = Arguments.Several.class,
      description =
          "Make a coefficient count W times as much in every measure. With l1:age=2, only in l1.")
  List<String> factors = new ArrayList<>();

  @Option(
      names = "--lower",
      paramLabel = "[COLUMN=]V...",
      preprocessor = Arguments.Several.class,
      description = "A lower bound on every coefficient, or on one, as in age=0.")
  List<String> lower = new ArrayList<>();

  @Option(
      names = "--upper",
      paramLabel = "[COLUMN=]V...",
      preprocessor = Arguments.Several.class,
      description = "An upper bound, in the same way.")
  List<String> upper = new ArrayList<>();

  @Option(
      names = "--constraints",
      paramLabel = "FILE",
      description =
          "Limits on weighted sums of the coefficients: a table with the header name,lower,upper"
              + " and a column for each feature that they use.")
  @Nullable Path constraints;

  /** The rows of that table, which can be read only once the features are known. */
  public List<LinearConstraint> linear = List.of();

  @Option(names = "--sum", paramLabel = "V", description = "The coefficients sum to V.")
  public @Nullable Double sum;

  @Option(names = "--no-intercept", description = "Fix the intercept at 0.")
  public boolean noIntercept;

  @Option(
      names = "--standardize",
      description = "Put budgets and penalties on the standardised coefficients.")
  public boolean standardize;

  /** Returns the budgets and then the penalties, checked against the flags that serve them. */
  public List<Setting> settings() {
    List<Setting> all = new ArrayList<>();
    budgets.forEach(text -> all.add(Setting.parse(Role.BUDGET, text)));
    penalties.forEach(text -> all.add(Setting.parse(Role.PENALTY, text)));
    Map<Argument, String> used = new EnumMap<>(Argument.class);
    all.forEach(
        setting -> used.put(MeasureKind.named(setting.measure()).argument(), setting.measure()));
    Arguments.require(
        mix == null || used.containsKey(Argument.MIX),
        "--mix needs an elastic-net budget or penalty");
    Arguments.require(
        l1Ratio == null || used.containsKey(Argument.L1_RATIO),
        "--l1-ratio needs a glmnet budget or penalty, as in --penalty glmnet=0.1");
    requireTogether("group", used.get(Argument.GROUPS), "--groups", groups);
    requireTogether("graph-tv", used.get(Argument.EDGES), "--edges", edges);
    return all;
  }

  /** The reader is the measure that needs the file, if one was given. */
  private static void requireTogether(
      String usual, @Nullable String reader, String flag, @Nullable Path file) {
    Arguments.require(file != null || reader == null, reader + " needs " + flag + " FILE");
    Arguments.require(
        file == null || reader != null, flag + " needs a " + usual + " budget or penalty");
  }

  public boolean isBounded() {
    return !lower.isEmpty() || !upper.isEmpty() || sum != null || constraints != null;
  }
}
