package io.smal.internal.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Objects;

/** The sums of some partitions' answers to a {@link Job}. */
final class Answer<T> implements Serializable {
  private static final long serialVersionUID = 1;

  /** By term, for those of which some row has answered. */
  final HashMap<Integer, T> sums = new HashMap<>();

  double checksum;
  double entriesRead;

  Answer(double checksum) {
    this.checksum = checksum;
  }

  T sum(int term) {
    return Objects.requireNonNull(sums.get(term));
  }

  /** Adds another answer to this one, which may take over its arrays. */
  Answer<T> add(Answer<T> other, Job<T> job) {
    other.sums.forEach((term, sum) -> sums.merge(term, sum, job::add));
    checksum += other.checksum;
    entriesRead += other.entriesRead;
    return this;
  }
}
