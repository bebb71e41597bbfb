package io.smal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** An immutable list that concatenates in constant time: a rope. */
final class Sequence<T> {
  private final List<T> items;
  private final List<Sequence<T>> children;

  private Sequence(List<T> items, List<Sequence<T>> children) {
    this.items = items;
    this.children = children;
  }

  static <T> Sequence<T> of(List<T> items) {
    return new Sequence<>(List.copyOf(items), List.of());
  }

  Sequence<T> concat(Sequence<T> other) {
    return new Sequence<>(List.of(), List.of(this, other));
  }

  Sequence<T> append(T item) {
    return concat(of(List.of(item)));
  }

  /** Returns the items in order. The tree may be too deep to recurse on. */
  List<T> toList() {
    List<T> list = new ArrayList<>();
    Deque<Sequence<T>> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Sequence<T> next = pending.pop();
      list.addAll(next.items);
      for (int k = next.children.size() - 1; k >= 0; k--) {
        pending.push(next.children.get(k));
      }
    }
    return list;
  }
}
