package io.smal.model;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.loss.Strata;
import io.smal.internal.model.validation.FoldDealer;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * How cross-validation divides the rows. A score is honest only if the held-out rows are as new to
 * the model as those it will meet: so rows of one subject stay together, and a forecast is not
 * fitted to its future. Rows of weight zero are in no fold. Each method returns a changed copy.
 */
public final class Folds {
  private final Function<FoldDealer, List<FoldDealer.Split>> rule;
  private final OptionalInt count;
  private final long seed;

  private Folds(Function<FoldDealer, List<FoldDealer.Split>> rule, OptionalInt count, long seed) {
    this.rule = rule;
    this.count = count;
    this.seed = seed;
  }

  private static Folds by(Function<FoldDealer, List<FoldDealer.Split>> rule) {
    return new Folds(rule, OptionalInt.empty(), 0);
  }

  /** Deals the rows at random, and each class evenly. It suits rows that are independent. */
  public static Folds random() {
    return by(FoldDealer::atRandom);
  }

  /** Keeps the rows of each group in one fold, with sizes and classes as even as that allows. */
  public static Folds byGroup(Response groups) {
    return by(dealer -> dealer.byGroup(groups));
  }

  /** Holds out the rows of each label in turn. */
  public static Folds byLabel(Response labels) {
    return by(dealer -> dealer.byLabel(labels));
  }

  /**
   * Cuts the times into one more period than there are folds, and holds out each period but the
   * first from a fit to the rows before it. Rows of one time stay together.
   *
   * @param times numbers, or dates that start with the year, such as 2024-01-31
   * @param gap how many of the distinct times just before a held-out period are not fitted
   */
  public static Folds inOrder(Response times, int gap) {
    Require.atLeast("the gap", 0, gap);
    return by(dealer -> dealer.inOrder(times, gap));
  }

  /** As {@link #inOrder(Response, int)}, where a row's time is its position. */
  public static Folds inOrder(int gap) {
    Require.atLeast("the gap", 0, gap);
    return by(dealer -> dealer.inOrder(dealer.positions(), gap));
  }

  /** Uses exactly these folds. */
  public static Folds of(List<Fold> folds) {
    Require.atLeast("the number of folds", 1, folds.size());
    List<FoldDealer.Split> given =
        folds.stream().map(fold -> new FoldDealer.Split(fold.training(), fold.heldOut())).toList();
    return by(dealer -> dealer.given(given));
  }

  /** Sets the number of folds. The default is 10, or as many as there can be if that is fewer. */
  public Folds count(int count) {
    return new Folds(rule, OptionalInt.of(Require.atLeast("the number of folds", 2, count)), seed);
  }

  /** Sets the seed that deals rows or groups. The default is 0. */
  public Folds seed(long seed) {
    return new Folds(rule, count, seed);
  }

  /** Returns the folds, each of which has rows to hold out, and rows of every stratum to fit. */
  List<Fold> deal(DataSet data, Strata strata) {
    List<Fold> folds =
        rule.apply(new FoldDealer(data, strata, count, seed)).stream()
            .map(split -> Fold.of(split.training(), split.heldOut()))
            .toList();
    for (int k = 0; k < folds.size(); k++) {
      String fold = "fold " + (k + 1) + " of " + folds.size();
      int[] training = folds.get(k).training();
      Require.that(folds.get(k).heldOut().length > 0, fold + " has no row to hold out");
      Require.that(training.length > 0, fold + " has no row to fit");
      strata
          .absentFrom(training)
          .ifPresent(
              name -> Require.that(false, fold + " has no row of the class '" + name + "' to fit"));
    }
    return folds;
  }
}
