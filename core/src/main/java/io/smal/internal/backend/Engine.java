package io.smal.internal.backend;

import io.smal.matrix.Matrix;
import java.util.IdentityHashMap;

/** A backend, the matrices loaded on it, and a count of the entries that it has read. */
public final class Engine implements AutoCloseable {
  private final Backend backend;
  private final IdentityHashMap<Matrix, Products> loaded = new IdentityHashMap<>();
  private double entriesRead;

  public Engine(Backend backend) {
    this.backend = backend;
  }

  public Backend backend() {
    return backend;
  }

  /** Loads a matrix once, however many terms read it. It stays until the engine is closed. */
  public Products shared(Matrix matrix) {
    return loaded.computeIfAbsent(matrix, backend::load);
  }

  /** Counts a pass over this many entries. */
  public void count(double entries) {
    entriesRead += entries;
  }

  public double entriesRead() {
    return entriesRead;
  }

  @Override
  public void close() {
    loaded.clear();
    backend.close();
  }
}
