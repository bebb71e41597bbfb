package io.smal.model;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import java.util.Optional;
import java.util.stream.IntStream;

/** A fitted model, which gives each row a score. */
public sealed interface Model permits LinearModel, KernelModel {
  /** Returns the features that it was fitted to. */
  Schema schema();

  /** Returns the features on which its scores depend, counted from 0 and in order. */
  default int[] featuresInUse() {
    return IntStream.range(0, schema().width()).toArray();
  }

  /** Returns the loss that it was fitted with, if that is known. */
  Optional<Loss> loss();

  /** Returns the classes, if it is a classifier. */
  Optional<Classes> classes();

  /** Returns whether it has a summary. One that was read from a file or made by hand has none. */
  boolean hasSummary();

  /**
   * Returns how its fit ended.
   *
   * @throws IllegalStateException if it has no summary
   */
  Summary summary();

  /**
   * Scores rows. Where both the model and the data have feature names, columns are matched by name
   * and extra ones are ignored. Otherwise they are matched by position.
   */
  Predictions predict(DataSet data);
}
