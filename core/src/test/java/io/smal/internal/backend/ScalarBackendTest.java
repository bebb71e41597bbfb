package io.smal.internal.backend;

final class ScalarBackendTest extends BackendContract {
  @Override
  protected Backend open() {
    return new ScalarBackend();
  }
}
