package io.smal.internal.spark;

import java.io.Serializable;
import java.util.Arrays;

/** What the first job learns of some partitions: their terms, or else their first fault. */
final class Survey implements Serializable {
  private static final long serialVersionUID = 1;

  static final Survey NONE = new Survey(0, 0, new Census[0], 0, 0);

  /** The number of features, or zero if there is no row. */
  final int width;

  final Census[] terms;
  final long positives;
  final double checksum;
  private final int partition;
  private String fault = "";

  Survey(int partition, int width, Census[] terms, long positives, double checksum) {
    this.partition = partition;
    this.width = width;
    this.terms = terms;
    this.positives = positives;
    this.checksum = checksum;
  }

  static Survey ofFault(int partition, String fault) {
    Survey survey = new Survey(partition, 0, new Census[0], 0, 0);
    survey.fault = fault;
    return survey;
  }

  Survey merge(Survey other) {
    if (other.partition < partition) {
      return other.merge(this);
    }
    if (!fault.isEmpty() || !other.fault.isEmpty()) {
      return fault.isEmpty() ? other : this;
    }
    if (width == 0 || other.width == 0) {
      return width == 0 ? other : this;
    }
    if (width != other.width) {
      return ofFault(
          other.partition,
          "partition %s has %s features, but partition %s has %s"
              .formatted(other.partition, other.width, partition, width));
    }
    Census[] merged = new Census[terms.length];
    Arrays.setAll(merged, term -> terms[term].merge(other.terms[term]));
    return new Survey(
        partition, width, merged, positives + other.positives, checksum + other.checksum);
  }

  /** Returns the census of all terms together. */
  Census total() {
    return Arrays.stream(terms).reduce(Census.NONE, Census::merge);
  }

  void requireFittable(Labelling labelling) {
    if (!fault.isEmpty()) {
      throw new IllegalArgumentException(fault);
    }
    if (width == 0) {
      throw new IllegalArgumentException("the data has no row of positive weight");
    }
    if (labelling.hasClasses() && (positives == 0 || positives == total().rows)) {
      throw new IllegalArgumentException(
          "a classifier needs two classes, but every row of positive weight has the label "
              + Long.signum(positives));
    }
  }
}
