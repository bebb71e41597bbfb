package io.smal.internal.cuda;

import io.smal.internal.cuda.Kernels.Grid;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/** Turns a call on {@link Kernels} into a launch on the default stream, which cuBLAS also uses. */
final class Launcher implements InvocationHandler {
  private static final int MOST_PARAMETER_BYTES = 4096;

  private final Driver driver;
  private final CUmodule module;
  private final int threads;
  private final Map<String, CUfunction> functions = new HashMap<>();

  /** The driver has copied the parameters when a launch returns, so one buffer serves them all. */
  private final ByteBuffer values =
      ByteBuffer.allocateDirect(MOST_PARAMETER_BYTES).order(ByteOrder.nativeOrder());

  private final Pointer start = Pointer.to(values);

  private Launcher(Driver driver, CUmodule module, int threads) {
    this.driver = driver;
    this.module = module;
    this.threads = threads;
  }

  static Kernels of(Driver driver, CUmodule module, int threads) {
    return (Kernels)
        Proxy.newProxyInstance(
            Kernels.class.getClassLoader(),
            new Class<?>[] {Kernels.class},
            new Launcher(driver, module, threads));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
      throws ReflectiveOperationException {
    if (method.getDeclaringClass() == Object.class) {
      return method.invoke(this, arguments);
    }
    Grid grid = (Grid) arguments[0];
    if (grid.layers() == 0) {
      return null;
    }
    CUfunction function = functions.computeIfAbsent(method.getName(), this::find);
    Pointer[] parameters = new Pointer[arguments.length - 1];
    values.clear();
    for (int k = 0; k < parameters.length; k++) {
      parameters[k] = start.withByteOffset(values.position());
      Words.write(arguments[k + 1], values::putLong);
    }
    driver.launch(
        method.getName(),
        () ->
            JCudaDriver.cuLaunchKernel(
                function,
                grid.blocks(),
                grid.layers(),
                1,
                threads,
                1,
                1,
                0,
                null,
                Pointer.to(parameters),
                null));
    return null;
  }

  private CUfunction find(String name) {
    CUfunction function = new CUfunction();
    driver.call(
        "cuModuleGetFunction", () -> JCudaDriver.cuModuleGetFunction(function, module, name));
    return function;
  }
}
