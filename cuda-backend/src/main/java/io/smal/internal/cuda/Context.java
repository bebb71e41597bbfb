package io.smal.internal.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;

import io.smal.internal.backend.BackendException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntSupplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * The primary context of one card, which cuBLAS shares. Every call goes through here, so that any
 * thread may make it and no status goes unread.
 */
final class Context implements AutoCloseable {
  static final String MEMORY_REMEDY =
      "free some, pick another card with --device, or use --backend cpu";

  private static final int OLDEST_DRIVER = 12_000;

  /** The cards whose contexts last as long as the process. */
  private static final Set<Integer> KEPT = new HashSet<>();

  private final int number;
  private final CUdevice card = new CUdevice();
  private final CUcontext context = new CUcontext();
  private boolean closed;

  Context(int number) {
    this.number = number;
    int count = countCards();
    if (number < 0 || number >= count) {
      String choice = count == 1 ? "0" : "0 to " + (count - 1);
      throw new BackendException("there is no CUDA device " + number + ": use --device " + choice);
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
          "the NVIDIA driver stops at CUDA %s.%s: update it to version 525 or later"
              .formatted(version[0] / 1000, version[0] % 1000 / 10));
    }
    return count[0];
  }

  /**
   * Makes the context last until the process ends, as the CUDA runtime does. cuBLAS keeps state in
   * it beyond its last handle, and the next solve need not start the card again.
   */
  void keep() {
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
  void enter() {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
    check("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(context));
  }

  /** Makes a call to the driver, and throws if it fails. */
  void call(String name, IntSupplier call) {
    enter();
    check(name, call.getAsInt());
  }

  /**
   * Makes a call that gives something back. After a kernel's fault these all fail, until the
   * process ends: to throw would only hide the fault.
   */
  void release(Runnable call) {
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

  BackendException failure(String call, String status, boolean outOfMemory) {
    return new BackendException(
        outOfMemory
            ? "CUDA device " + number + " ran out of memory in " + call + ": " + MEMORY_REMEDY
            : "CUDA device %s failed in %s (%s): check the card with nvidia-smi, or use --backend cpu"
                .formatted(number, call, status));
  }

  int attribute(int attribute) {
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
    return "%s (device %s, sm_%s, %s free)"
        .formatted(
            text.substring(0, text.indexOf('\0')), number, architecture(), megabytes(freeBytes()));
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
