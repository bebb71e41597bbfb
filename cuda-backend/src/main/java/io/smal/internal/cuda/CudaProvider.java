package io.smal.internal.cuda;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.BackendProvider;
import java.util.Locale;
import java.util.Optional;

/** Offers the "cuda" backend. No native library is touched until a probe or a solve asks. */
public final class CudaProvider implements BackendProvider {
  /** Below this, starting the device and uploading the data are not expected to be repaid. */
  private static final long FEWEST_ENTRIES = 100_000_000;

  private static final int SPARSE_ENTRY_BYTES = Double.BYTES + Integer.BYTES;

  /** Room for cuBLAS, a panel of a Gram product, and Newton's matrix on 6,000 variables. */
  private static final long WORK_BYTES = 400_000_000;

  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public int priority() {
    return 20;
  }

  @Override
  public String describe(Request request) {
    try (Context context = new Context(request.device())) {
      return context.describe();
    }
  }

  @Override
  public Optional<String> drawback(Request request) {
    if (request.entries() >= FEWEST_ENTRIES) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "the problem is too small to gain from a GPU (%,d entries, under %,d)",
            request.entries(),
            FEWEST_ENTRIES));
  }

  /** Opens the device as a solve would, so that whatever would stop a solve is found here. */
  @Override
  public Optional<String> obstacle(Request request) {
    try (Context context = new Context(request.device())) {
      context.requireFree(problemBytes(request) + WORK_BYTES);
      Device.open(request.device(), Tuning.DEFAULT).close();
      return Optional.empty();
    } catch (BackendException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /**
   * The data and a working set, which has up to three fifths of the columns. If the data is sparse,
   * those may hold nearly every entry, and both come with their transposes.
   */
  private static long problemBytes(Request request) {
    long asSparse = SPARSE_ENTRY_BYTES * request.entries();
    return request.bytes() < asSparse ? request.bytes() / 5 * 8 : 2 * (request.bytes() + asSparse);
  }

  @Override
  public Backend open(Request request) {
    return new CudaBackend(Device.open(request.device(), Tuning.DEFAULT));
  }
}
