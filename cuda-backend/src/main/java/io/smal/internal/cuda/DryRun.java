package io.smal.internal.cuda;

import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.SmoothProblem;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Counts what a card would be asked to do, without one. Each operation runs twice: on the CUDA
 * backend over a driver that only counts, and then on another accelerator, whose results stand.
 */
public final class DryRun {
  /** The calls so far. One to cuBLAS counts as one launch, though the library may make more. */
  public record Traffic(long launches, long waits, long bytesUp, long bytesDown) {}

  private final CountingDriver driver;
  private final Executor computing;

  /** The card has the given shape. The executor runs, at once, all that the card would compute. */
  public DryRun(int multiprocessors, int threadsPerBlock, Executor computing) {
    driver = new CountingDriver(multiprocessors, threadsPerBlock);
    this.computing = computing;
  }

  public Traffic traffic() {
    return driver.traffic();
  }

  /** Returns an accelerator that counts here, and takes its results from the given one. */
  public Accelerator open(Accelerator results) {
    Accelerator counted = new CudaBackend(Device.open(driver, Tuning.DEFAULT));
    return (Accelerator) pair(Accelerator.class, counted, results);
  }

  private Object pair(Class<?> type, Object counted, Object results) {
    return Proxy.newProxyInstance(
        type.getClassLoader(), new Class<?>[] {type}, new Pair(counted, results));
  }

  /** The two sides of the accelerator, or of something that it has handed out. */
  private final class Pair implements InvocationHandler {
    private final Object counted;
    private final Object results;

    Pair(Object counted, Object results) {
      this.counted = counted;
      this.results = results;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) {
      Object[] arguments = given == null ? new Object[0] : given;
      Object first = call(method, arguments, pair -> pair.counted);
      @Nullable Object[] second = new Object[1];
      computing.execute(() -> second[0] = call(method, arguments, pair -> pair.results));
      if (first instanceof Optional<?> handed) {
        Optional<?> other = (Optional<?>) Objects.requireNonNull(second[0]);
        return handed.map(each -> pair(handedOut(method), each, other.orElseThrow()));
      }
      return first instanceof AutoCloseable
          ? pair(method.getReturnType(), first, Objects.requireNonNull(second[0]))
          : second[0];
    }

    private @Nullable Object call(Method method, Object[] given, Function<Pair, Object> side) {
      Object[] arguments = given.clone();
      for (int k = 0; k < arguments.length; k++) {
        if (arguments[k] instanceof SmoothProblem problem) {
          arguments[k] =
              problem.withProducts(
                  each -> (Products) side.apply((Pair) Proxy.getInvocationHandler(each)));
        }
      }
      try {
        return method.invoke(side.apply(this), arguments);
      } catch (InvocationTargetException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) Objects.requireNonNull(e.getCause());
      } catch (IllegalAccessException e) {
        throw new LinkageError("cannot call " + method, e);
      }
    }
  }

  private static Class<?> handedOut(Method method) {
    return (Class<?>)
        ((ParameterizedType) method.getGenericReturnType()).getActualTypeArguments()[0];
  }
}
