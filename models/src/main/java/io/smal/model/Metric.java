package io.smal.model;

import java.util.Locale;

/** A measure of predictions against the truth. Each respects the row weights. */
public enum Metric {
  /** The mean of the loss that the model was fitted with. */
  LOSS,
  /** The root of the mean squared error. */
  RMSE,
  /** The mean absolute error. */
  MAE,
  /** The share of the response's variance that is explained. */
  R2,
  /** The share of labels that are right. */
  ACCURACY,
  /** The share of negative rows that are called positive: the type I error. */
  FALSE_POSITIVE_RATE,
  /** The share of positive rows that are called negative: the type II error. */
  FALSE_NEGATIVE_RATE,
  /** The share of the rows called positive that are. */
  PRECISION,
  /** The share of positive rows that are called so. */
  RECALL,
  /** The chance that a positive row scores above a negative one, a tie counting as half. */
  AUC,
  /** The mean deviance of a likelihood: twice the excess of the loss over that of a perfect fit. */
  DEVIANCE,
  /** The mean squared error, which is twice the squared loss. */
  MSE,
  /**
   * The chance that of two rows, the one with the earlier event has the higher score: Harrell's C.
   */
  CONCORDANCE;

  /** Returns whether a larger value is a better one. */
  public boolean higherIsBetter() {
    return switch (this) {
      case R2, ACCURACY, PRECISION, RECALL, AUC, CONCORDANCE -> true;
      case LOSS, DEVIANCE, MSE, RMSE, MAE, FALSE_POSITIVE_RATE, FALSE_NEGATIVE_RATE -> false;
    };
  }

  /** Returns the name in lower case, such as {@code false_positive_rate}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
