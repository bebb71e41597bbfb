package io.smal.internal.strategy.control;

import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.Placement;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A solver's options. They are changed only on a fresh copy. */
public final class Settings implements Cloneable {
  /** A violation may be this share of the tolerance. */
  public static final double VIOLATION_SHARE = 0.01;

  public double tolerance = 1e-6;
  public String backend = "auto";
  public int device;
  public int threads = Runtime.getRuntime().availableProcessors();
  public boolean allowNewton = true;
  public boolean allowBarrier = true;
  public boolean allowGradient = true;

  /**
   * Whether a stall may be met by solving a changed problem. That solve may not change it again.
   */
  public boolean mayChangeProblem = true;

  public @Nullable PaperRules paper;

  /** The device that this solver's sessions share, with the data retained on it. */
  public @Nullable Placement retained;

  public double seconds = Double.POSITIVE_INFINITY;
  public long steps = Long.MAX_VALUE;
  public BooleanSupplier cancelled = () -> false;
  public Consumer<Snapshot> listener = snapshot -> {};

  /** Returns the largest relative violation of a point that counts as feasible. */
  public double allowedViolation() {
    return VIOLATION_SHARE * tolerance;
  }

  /** Returns whether the user has named neither a schedule nor an inner solver. */
  public boolean leavesMethodOpen() {
    return paper == null && allowNewton && allowGradient;
  }

  public Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns the request for a problem with no matrix. */
  public BackendProvider.Request request() {
    return new BackendProvider.Request(threads, device, 0, 0);
  }
}
