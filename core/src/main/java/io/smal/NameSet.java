package io.smal;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set that grows in amortised logarithmic time. Its blocks merge as the digits of a
 * binary counter carry, and the larger ones are shared with the set that it grew from.
 */
final class NameSet {
  static final NameSet EMPTY = new NameSet(Set.of(), null);

  private final Set<String> block;
  private final @Nullable NameSet larger;

  private NameSet(Set<String> block, @Nullable NameSet larger) {
    this.block = block;
    this.larger = larger;
  }

  boolean contains(String name) {
    return block.contains(name) || (larger != null && larger.contains(name));
  }

  NameSet with(String name) {
    Set<String> merged = new HashSet<>(Set.of(name));
    NameSet rest = this;
    for (; rest != null && rest.block.size() <= merged.size(); rest = rest.larger) {
      merged.addAll(rest.block);
    }
    return new NameSet(merged, rest);
  }
}
