package io.smal.internal.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;

import io.smal.internal.backend.BackendException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.cublasStatus;

/**
 * The primary context of one card, which cuBLAS shares. Every call goes through here, so that any
 * thread may make it and no status goes unread.
 */
final class Context implements Driver {
  static final String MEMORY_REMEDY =
      "free some, pick another card with Solver.withDevice, or use Solver.withBackend(\"cpu\")";

  static final String FAULT_REMEDY =
      "check the card with nvidia-smi, or use Solver.withBackend(\"cpu\")";

  private static final int OLDEST_DRIVER = 12_000;

  /** The cards whose contexts last as long as the process. */
  private static final Set<Integer> KEPT = new HashSet<>();

  private final int number;
  private final CUdevice card = new CUdevice();
  private final CUcontext context = new CUcontext();
  private int driverVersion;
  private boolean closed;

  Context(int number) {
    this.number = number;
    int count = countCards();
    if (number < 0 || number >= count) {
      String choice = count == 1 ? "0" : "0 to " + (count - 1);
      throw new BackendException(
          "there is no CUDA device " + number + ": use Solver.withDevice " + choice);
    }
    check("cuDeviceGet", JCudaDriver.cuDeviceGet(card, number));
    check("cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(context, card));
  }

  private int countCards() {
    Library.DRIVER.require();
    int status = JCudaDriver.cuInit(0);
    int[] count = {0};
    if (status == CUresult.CUDA_SUCCESS) {
      status = JCudaDriver.cuDeviceGetCount(count);
    }
    if (status != CUresult.CUDA_SUCCESS || count[0] == 0) {
      throw new BackendException(
          "the NVIDIA driver finds no usable GPU (%s): check nvidia-smi and CUDA_VISIBLE_DEVICES"
              .formatted(CUresult.stringFor(status)));
    }
    int[] version = {0};
    check("cuDriverGetVersion", JCudaDriver.cuDriverGetVersion(version));
    if (version[0] < OLDEST_DRIVER) {
      throw new BackendException(
          "the NVIDIA driver stops at CUDA %s: update it to version 525 or later"
              .formatted(release(version[0])));
    }
    driverVersion = version[0];
    return count[0];
  }

  private static String release(int version) {
    return version / 1000 + "." + version % 1000 / 10;
  }

  @Override
  public byte[] prepare() {
    Library.CUBLAS.require();
    byte[] image = KernelCompiler.image(architecture());
    keep();
    return image;
  }

  /**
   * Makes the context last until the process ends, as the CUDA runtime does. cuBLAS keeps state in
   * it beyond its last handle, and the next solve need not start the card again.
   */
  private void keep() {
    synchronized (KEPT) {
      if (!KEPT.contains(number)) {
        check(
            "cuDevicePrimaryCtxRetain",
            JCudaDriver.cuDevicePrimaryCtxRetain(new CUcontext(), card));
        KEPT.add(number);
      }
    }
  }

  /** Makes the context current on this thread. */
  private void enter() {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
    check("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(context));
  }

  @Override
  public void call(String name, IntSupplier call) {
    enter();
    check(name, call.getAsInt());
  }

  @Override
  public void blas(String name, IntSupplier call) {
    enter();
    int status = call.getAsInt();
    if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
      throw failure(
          name, cublasStatus.stringFor(status), status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED);
    }
  }

  @Override
  public ByteBuffer pin(Pointer host, int bytes) {
    call("cuMemHostAlloc", () -> JCudaDriver.cuMemHostAlloc(host, bytes, 0));
    return host.getByteBuffer(0, bytes);
  }

  @Override
  public void release(String name, Runnable call) {
    if (!closed) {
      JCudaDriver.cuCtxSetCurrent(context);
      call.run();
    }
  }

  private void check(String name, int status) {
    if (status != CUresult.CUDA_SUCCESS) {
      throw failure(name, CUresult.stringFor(status), status == CUresult.CUDA_ERROR_OUT_OF_MEMORY);
    }
  }

  private BackendException failure(String call, String status, boolean outOfMemory) {
    return new BackendException(
        outOfMemory
            ? "CUDA device " + number + " ran out of memory in " + call + ": " + MEMORY_REMEDY
            : "CUDA device %s failed in %s (%s): %s".formatted(number, call, status, FAULT_REMEDY));
  }

  @Override
  public int mostThreadsPerBlock() {
    return attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK);
  }

  @Override
  public int multiprocessors() {
    return attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
  }

  private int attribute(int attribute) {
    int[] value = {0};
    check("cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, attribute, card));
    return value[0];
  }

  /** Returns the compute capability as NVRTC writes it: 86 for 8.6. */
  int architecture() {
    return 10 * attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
        + attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
  }

  long freeBytes() {
    long[] free = {0};
    call("cuMemGetInfo", () -> JCudaDriver.cuMemGetInfo(free, new long[1]));
    return free[0];
  }

  void requireFree(long bytes) {
    long free = freeBytes();
    if (free < bytes) {
      throw new BackendException(
          "CUDA device %s has too little memory (%s free, %s needed): %s"
              .formatted(number, megabytes(free), megabytes(bytes), MEMORY_REMEDY));
    }
  }

  String describe() {
    byte[] name = new byte[256];
    check("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length, card));
    String text = new String(name, UTF_8) + '\0';
    return "%s (device %s, sm_%s, %s free, driver for CUDA %s)"
        .formatted(
            text.substring(0, text.indexOf('\0')),
            number,
            architecture(),
            megabytes(freeBytes()),
            release(driverVersion));
  }

  private static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%,d MB", bytes / 1_000_000);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      JCudaDriver.cuCtxSetCurrent(new CUcontext());
      JCudaDriver.cuDevicePrimaryCtxRelease(card);
    }
  }
}
