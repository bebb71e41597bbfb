package io.smal.internal.cuda;

import java.nio.ByteBuffer;
import java.util.Set;
import java.util.function.IntSupplier;
import jcuda.Pointer;

/** Counts the calls and makes none of them, so every download reads zeros. */
final class CountingDriver implements Driver {
  private static final Set<String> WAITING =
      Set.of("cuEventSynchronize", "cuCtxSynchronize", "cuMemFree");

  private final int multiprocessors;
  private final int threadsPerBlock;
  private long launches;
  private long waits;
  private long bytesUp;
  private long bytesDown;

  CountingDriver(int multiprocessors, int threadsPerBlock) {
    this.multiprocessors = multiprocessors;
    this.threadsPerBlock = threadsPerBlock;
  }

  DryRun.Traffic traffic() {
    return new DryRun.Traffic(launches, waits, bytesUp, bytesDown);
  }

  @Override
  public void call(String name, IntSupplier call) {
    waits += WAITING.contains(name) ? 1 : 0;
  }

  @Override
  public void launch(String name, IntSupplier call) {
    launches++;
  }

  @Override
  public void copy(boolean up, int bytes, IntSupplier call) {
    bytesUp += up ? bytes : 0;
    bytesDown += up ? 0 : bytes;
  }

  @Override
  public void blas(String name, IntSupplier call) {
    launches += name.equals("cublasCreate") ? 0 : 1;
  }

  @Override
  public void release(String name, Runnable call) {
    call(name, () -> 0);
  }

  @Override
  public ByteBuffer pin(Pointer host, int bytes) {
    return ByteBuffer.allocateDirect(bytes);
  }

  @Override
  public byte[] prepare() {
    return new byte[0];
  }

  @Override
  public int mostThreadsPerBlock() {
    return threadsPerBlock;
  }

  @Override
  public int multiprocessors() {
    return multiprocessors;
  }

  @Override
  public void close() {}
}
