package io.smal.internal.backend;

import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Residents.Resident;
import io.smal.matrix.BlockMatrix;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides what runs on a device, and runs it there. Any thread may call it, and sessions may share
 * it.
 *
 * <p>A device that was asked for by name starts at once, and its failures are errors. An optional
 * one starts when the work done and the work foreseen would have repaid it. If it cannot start, or
 * fails, the host does the rest.
 */
public final class Placement implements AutoCloseable {
  /** A matrix with this share of a problem's data is its data, which a named device takes. */
  private static final double DATA_SHARE = 0.125;

  private final AcceleratorProvider provider;
  private final Request request;
  private final double dataBytes;
  private final boolean optional;
  private final Residents residents = new Residents();
  private @Nullable Accelerator device;
  private @Nullable String obstacle;
  private double done;
  private double foreseen;
  private int users = 1;

  /** Touches no device. */
  public Placement(AcceleratorProvider provider, Request request, boolean optional) {
    dataBytes = Math.min((double) request.bytes(), (double) Double.BYTES * request.entries());
    this.provider = provider;
    this.request = request;
    this.optional = optional;
  }

  /** Adds a user, who must close it too, unless the last one has left. */
  public synchronized Optional<Placement> share() {
    if (users == 0) {
      return Optional.empty();
    }
    users++;
    return Optional.of(this);
  }

  /** Keeps a matrix on the device, from its first use until the last user has closed this. */
  public synchronized void retain(Matrix data) {
    residents.hold(data instanceof BlockMatrix block ? block.features() : data);
  }

  /** Starts a device that was asked for by name, or throws what keeps it from starting. */
  synchronized void require() {
    if (!optional && device == null) {
      Optional<String> reason = provider.obstacle(request);
      if (reason.isPresent()) {
        throw BackendException.cannotRun(provider.name(), reason.get());
      }
      device = provider.open(request);
    }
  }

  /** Returns whether products with a matrix belong on the device, once that runs. */
  boolean wants(Matrix matrix) {
    return BreakEven.repaysExchange(BreakEven.pass(matrix), matrix.rows() + matrix.columns())
        || (!optional && Request.bytesOf(matrix) >= DATA_SHARE * dataBytes);
  }

  /** Returns whether the device was asked for by name. */
  boolean isRequired() {
    return !optional;
  }

  synchronized Resident hold(Matrix matrix) {
    return residents.hold(matrix);
  }

  synchronized Resident hold(Matrix copy, Resident whole, Submatrix part) {
    return residents.hold(copy, whole, part);
  }

  synchronized void release(Resident resident) {
    resident.release();
  }

  /** Takes note of work that is sure to come, in the host's nanoseconds. */
  synchronized void foresee(double work) {
    foreseen = Math.max(foreseen, done + work);
  }

  /**
   * Runs an operation on the device, and returns whether it did. If not, the host must.
   *
   * @param work what the operation would cost the host
   */
  synchronized boolean run(double work, Consumer<Accelerator> operation) {
    done += work;
    try {
      if (device == null && obstacle == null && isRepaid()) {
        obstacle = provider.obstacle(request).orElse(null);
        device = obstacle == null ? provider.open(request) : null;
      }
      if (device == null) {
        return false;
      }
      operation.accept(device);
      return true;
    } catch (BackendException e) {
      if (!optional) {
        throw e;
      }
      obstacle = "failed in mid-solve, and the CPU finished: " + e.getMessage();
      stop();
      return false;
    }
  }

  private boolean isRepaid() {
    return optional && BreakEven.repaysStart(Math.max(done, foreseen), residents.uploadBytes());
  }

  /** Returns the device's name while it runs. */
  synchronized Optional<String> running() {
    return device == null ? Optional.empty() : Optional.of(provider.name());
  }

  /** Returns why the device does not run, if it does not. */
  synchronized List<String> notes() {
    String reason = obstacle == null ? "there was too little work to gain from a GPU" : obstacle;
    return device == null ? List.of(provider.name() + ": " + reason) : List.of();
  }

  private void stop() {
    if (device != null) {
      device.close();
      device = null;
    }
  }

  /** The last user to close it frees the device. */
  @Override
  public synchronized void close() {
    if (--users == 0) {
      stop();
    }
  }
}
