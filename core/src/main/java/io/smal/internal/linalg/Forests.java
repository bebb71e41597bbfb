package io.smal.internal.linalg;

import java.util.Arrays;

/** Forests as arrays of parents, in which a parent comes after its children. */
final class Forests {
  /** The parent of a root. */
  static final int NONE = -1;

  private Forests() {}

  /** Returns the elimination tree of a graph in an order, whose inverse is the rank (Liu). */
  static int[] eliminationTree(int[][] neighbours, int[] order, int[] rank) {
    int[] parent = new int[order.length];
    int[] ancestor = new int[order.length];
    for (int j = 0; j < order.length; j++) {
      parent[j] = NONE;
      ancestor[j] = NONE;
      for (int neighbour : neighbours[order[j]]) {
        for (int i = rank[neighbour]; i != NONE && i < j; ) {
          int above = ancestor[i];
          ancestor[i] = j;
          if (above == NONE) {
            parent[i] = j;
          }
          i = above;
        }
      }
    }
    return parent;
  }

  /** Returns the number of nodes in each node's subtree. */
  static int[] sizes(int[] parent) {
    int[] size = new int[parent.length];
    for (int j = 0; j < parent.length; j++) {
      size[j]++;
      if (parent[j] != NONE) {
        size[parent[j]] += size[j];
      }
    }
    return size;
  }

  /** Returns the nodes in a postorder, with each one's largest subtree either first or last. */
  static int[] postorder(int[] parent, boolean largestFirst) {
    int[] size = sizes(parent);
    int[] largest = new int[parent.length];
    Arrays.fill(largest, NONE);
    for (int j = 0; j < parent.length; j++) {
      int above = parent[j];
      if (above != NONE && (largest[above] == NONE || size[j] >= size[largest[above]])) {
        largest[above] = j;
      }
    }
    int[] order = new int[parent.length];
    int[] place = new int[parent.length];
    int[] free = new int[parent.length];
    for (int j = parent.length - 1, freeForRoots = j; j >= 0; j--) {
      int above = parent[j];
      if (above == NONE) {
        place[j] = freeForRoots;
        freeForRoots -= size[j];
      } else if (j == largest[above]) {
        place[j] = largestFirst ? place[above] - size[above] + size[j] : place[above] - 1;
      } else {
        place[j] = free[above];
        free[above] -= size[j];
      }
      free[j] = place[j] - 1 - (largestFirst || largest[j] == NONE ? 0 : size[largest[j]]);
      order[place[j]] = j;
    }
    return order;
  }

  static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < permutation.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }
}
