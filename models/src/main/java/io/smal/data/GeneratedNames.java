package io.smal.data;

import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** Consecutive names such as x0, x1, x2, made on demand so that a million of them cost nothing. */
final class GeneratedNames extends AbstractList<String> implements RandomAccess {
  private final int first;
  private final int size;

  GeneratedNames(int first, int size) {
    this.first = first;
    this.size = size;
  }

  @Override
  public String get(int index) {
    return "x" + (first + Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int indexOf(@Nullable Object candidate) {
    if (!(candidate instanceof String name) || !name.startsWith("x")) {
      return -1;
    }
    try {
      int index = Integer.parseInt(name, 1, name.length(), 10) - first;
      return index >= 0 && index < size && get(index).equals(name) ? index : -1;
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  @Override
  public boolean contains(@Nullable Object candidate) {
    return indexOf(candidate) >= 0;
  }
}
