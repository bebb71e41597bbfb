package io.smal.cli.option;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;

/** What stands here for the options of glmnet, scikit-learn and libsvm. */
final class ForeignOptions {
  /**
   * Advice on some foreign names.
   *
   * @param names in lower case and without separators, parted by spaces
   * @param flag an option that the command must have for the advice to hold
   */
  private record Hint(String names, String flag, String advice) {
    Hint(String names, String flag) {
      this(names, flag, "here it is " + flag);
    }
  }

  /** The first that suits the command counts. */
  private static final List<Hint> HINTS =
      List.of(
          new Hint("lambda lambdas cost", "--C", "here it is --C, the cost of errors"),
          new Hint(
              "lambda lambdas l1 lasso",
              "--penalty",
              "glmnet's lambda is V in --penalty l1=V, with --standardize"),
          new Hint(
              "alpha alphas",
              "--l1-ratio",
              "glmnet's alpha is --l1-ratio, with --penalty glmnet; scikit-learn's is V in --penalty l1=V"),
          new Hint("l1ratio", "--l1-ratio"),
          new Hint("l2 ridge", "--penalty", "ridge regression is --penalty ridge=V"),
          new Hint("c", "--penalty", "for n rows, C is V = 1 / (n C) in --penalty l1=V or ridge=V"),
          new Hint("nfolds nfold kfold kfolds cv nsplits k", "--folds"),
          new Hint(
              "nfolds nfold kfold kfolds cv nsplits folds", "--penalty", "smal cv takes --folds K"),
          new Hint(
              "family objective",
              "--loss",
              "here it is --loss: gaussian is squared, and binomial is logistic"),
          new Hint("nlambda nalphas", "--points"),
          new Hint("lambdaminratio eps", "--depth"),
          new Hint("typemeasure scoring", "--metric"),
          new Hint("s", "--choose", "lambda.min is --choose best, and lambda.1se is --choose 1se"),
          new Hint("penaltyfactor", "--factor"),
          new Hint("lowerlimits nonnegative", "--lower"),
          new Hint("upperlimits", "--upper"),
          new Hint("exclude drop", "--ignore"),
          new Hint("standardise normalize normalise scale", "--standardize"),
          new Hint(
              "intercept fitintercept", "--no-intercept", "there is one, unless --no-intercept"),
          new Hint("sampleweight", "--weights"),
          new Hint("y label outcome", "--target"),
          new Hint("thresh tolerance", "--tol"),
          new Hint("maxit maxiter", "--max-steps"),
          new Hint("njobs parallel", "--threads"),
          new Hint("randomstate", "--seed"),
          new Hint("o output", "--out"));

  private ForeignOptions() {}

  /**
   * Returns advice on an unknown option, such as {@code --lambda=0.1} or {@code --type.measure}.
   */
  static Optional<String> hint(String option, CommandSpec command) {
    String name = option.replaceAll("=.*|[-_.]", "").toLowerCase(Locale.ROOT);
    return HINTS.stream()
        .filter(hint -> option.startsWith("-") && List.of(hint.names.split(" ")).contains(name))
        .filter(hint -> command.findOption(hint.flag) != null)
        .map(Hint::advice)
        .findFirst();
  }
}
