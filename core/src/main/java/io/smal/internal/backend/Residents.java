package io.smal.internal.backend;

import io.smal.internal.linalg.Maps;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The matrices that are meant for a device. Each goes there when first used, and stays while anyone
 * holds it. One that is part of another is gathered there, so no entry is uploaded twice.
 */
final class Residents {
  private final List<Resident> held = new ArrayList<>();

  /** One matrix, which may not be on the device yet. */
  final class Resident {
    final Matrix matrix;
    private final @Nullable Resident whole;
    private final @Nullable Submatrix part;
    private final RowIndex rows;
    private @Nullable ResidentMatrix loaded;
    private int holders = 1;

    private Resident(Matrix matrix, @Nullable Resident whole, @Nullable Submatrix part) {
      this.matrix = matrix;
      this.whole = whole;
      this.part = part;
      rows = new RowIndex(matrix);
    }

    ResidentMatrix on(Accelerator device) {
      if (loaded == null) {
        loaded =
            whole == null || part == null
                ? device.load(matrix)
                : whole.on(device).gather(part, matrix);
      }
      return loaded;
    }

    void release() {
      if (--holders == 0) {
        held.remove(this);
        if (loaded != null) {
          loaded.close();
        }
        if (whole != null) {
          whole.release();
        }
      }
    }
  }

  /** Holds a matrix, which may be one that is held already, or a view of its rows. */
  Resident hold(Matrix matrix) {
    return again(matrix).or(() -> asView(matrix)).orElseGet(() -> add(matrix, null, null));
  }

  /** Holds a matrix that is known to be part of another. */
  Resident hold(Matrix copy, Resident whole, Submatrix part) {
    return again(copy).orElseGet(() -> add(copy, whole, part));
  }

  private Optional<Resident> again(Matrix matrix) {
    Optional<Resident> same = held.stream().filter(each -> each.matrix == matrix).findFirst();
    same.ifPresent(resident -> resident.holders++);
    return same;
  }

  private Optional<Resident> asView(Matrix matrix) {
    for (Resident other : held) {
      Optional<int[]> rows = other.whole == null ? other.rows.find(matrix) : Optional.empty();
      if (rows.isPresent()) {
        return Optional.of(
            add(matrix, other, Submatrix.of(rows.get(), Maps.range(matrix.columns()))));
      }
    }
    return Optional.empty();
  }

  private Resident add(Matrix matrix, @Nullable Resident whole, @Nullable Submatrix part) {
    if (whole != null) {
      whole.holders++;
    }
    Resident resident = new Resident(matrix, whole, part);
    held.add(resident);
    return resident;
  }

  /** Returns the bytes that using all of them would upload. */
  double uploadBytes() {
    return held.stream()
        .filter(each -> each.whole == null)
        .mapToDouble(each -> BackendProvider.Request.bytesOf(each.matrix))
        .sum();
  }
}
