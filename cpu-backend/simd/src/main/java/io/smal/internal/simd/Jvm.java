package io.smal.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What this JVM can do with vectors, learnt from its flags without loading the Vector API. */
final class Jvm {
  private static final String MODULE = "jdk.incubator.vector";

  /** The module may be loaded late, but once the API is usable it stays so. */
  private static volatile boolean usable;

  private Jvm() {}

  /** Returns why the Vector API is absent, or would be slower than plain loops. */
  static Optional<String> obstacle() {
    Optional<String> obstacle = usable ? Optional.empty() : findObstacle();
    usable = obstacle.isEmpty();
    return obstacle;
  }

  private static Optional<String> findObstacle() {
    // A module that was loaded after the JVM started is not in the boot layer, but this finds it.
    if (ClassLoader.getSystemResource("jdk/incubator/vector/Vector.class") == null) {
      return Optional.of("the Vector API is not enabled: start java with --add-modules " + MODULE);
    }
    if (usesGraal()) {
      return Optional.of(
          "the Graal compiler is slow on the Vector API: start java with -XX:-UseJVMCICompiler");
    }
    if (!hasC2()) {
      return Optional.of(
          "the Vector API needs HotSpot's C2 compiler: use an OpenJDK build,"
              + " without -Xint or -XX:TieredStopAtLevel");
    }
    if (vectorBits() < 128) {
      return Optional.of("this processor, or -XX:MaxVectorSize, allows no vectors of 128 bits");
    }
    return Optional.empty();
  }

  /** Returns the width of the vectors to use. */
  static int vectorBits() {
    int bytes = Integer.parseInt(flag("MaxVectorSize"));
    return Math.min(512, Integer.highestOneBit(bytes * Byte.SIZE));
  }

  /** Without the instruction, Java emulates a fused multiply-add, thousands of times slower. */
  static boolean hasFusedMultiplyAdd() {
    return flag("UseFMA").equals("true");
  }

  /** Returns a meter of what the calling thread has allocated: constant, if nothing counts that. */
  static LongSupplier allocationMeter() {
    return ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
            && threads.isThreadAllocatedMemorySupported()
        ? threads::getCurrentThreadAllocatedBytes
        : () -> -1;
  }

  /** The flag is hidden without JVMCI, and the JDK's message about that is slow on a cold start. */
  private static boolean usesGraal() {
    boolean jvmci =
        ModuleLayer.boot().findModule("jdk.internal.vm.ci").isPresent()
            || System.getProperty("java.vm.version", "").contains("jvmci");
    return jvmci && flag("UseJVMCICompiler").equals("true");
  }

  private static boolean hasC2() {
    return !flag("MaxVectorSize").isEmpty()
        && flag("UseCompiler").equals("true")
        && !System.getProperty("java.vm.info", "").contains("emulated-client")
        && (flag("TieredCompilation").equals("false") || flag("TieredStopAtLevel").equals("4"));
  }

  /** Each look-up searches all of the platform's beans, so there is only one. */
  private static final class Diagnostics {
    static final @Nullable HotSpotDiagnosticMXBean BEAN =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
  }

  /** Returns the value of a HotSpot flag, or the empty string if this JVM has no such flag. */
  private static String flag(String name) {
    try {
      HotSpotDiagnosticMXBean bean = Diagnostics.BEAN;
      return bean == null ? "" : bean.getVMOption(name).getValue();
    } catch (IllegalArgumentException | LinkageError absent) {
      return "";
    }
  }
}
