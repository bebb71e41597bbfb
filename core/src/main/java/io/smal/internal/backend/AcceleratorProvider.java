package io.smal.internal.backend;

import java.util.Optional;

/** Offers an {@link Accelerator}. Its obstacles are asked only once some work calls for it. */
public interface AcceleratorProvider extends BackendProvider {
  @Override
  Accelerator open(Request request);

  /** Returns why the automatic choice need not even try, as far as a glance can tell. */
  default Optional<String> drawback() {
    return Optional.empty();
  }

  /** Starts the device ahead of a solve. A failure is left for that solve to report. */
  default void start(Request request) {}
}
