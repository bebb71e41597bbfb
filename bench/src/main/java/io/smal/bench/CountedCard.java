package io.smal.bench;

import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.AcceleratorProvider;
import io.smal.internal.cuda.DryRun;
import io.smal.internal.strategy.choice.Backends;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Offers a card that counts what the CUDA backend asks of it, while the CPU gives the results. */
public final class CountedCard implements AcceleratorProvider {
  static final String NAME = "counted";

  /** The shape of a middling card. It hardly changes a count. */
  private static final int MULTIPROCESSORS = 80;

  private static final int THREADS_PER_BLOCK = 1024;

  /** What one job has asked for. */
  static final class Meter implements AutoCloseable {
    final CardClock clock = new CardClock();
    final DryRun run = new DryRun(MULTIPROCESSORS, THREADS_PER_BLOCK, clock);
    final LongAdder matrixBytes = new LongAdder();

    @Override
    public void close() {
      current = null;
    }
  }

  /** A job reaches its backend by name, so this is how the two meet. */
  private static volatile @Nullable Meter current;

  /** Counts all use of this backend, until the meter is closed. */
  static Meter meter() {
    Meter meter = new Meter();
    current = meter;
    return meter;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int priority() {
    return -1;
  }

  @Override
  public String describe(Request request) {
    return "counts what a card would be asked to do";
  }

  @Override
  public Optional<String> obstacle(Request request) {
    return current == null ? Optional.of("it serves only bench/run traffic") : Optional.empty();
  }

  @Override
  public Accelerator open(Request request) {
    Meter meter = Optional.ofNullable(current).orElseThrow();
    return meter.run.open(
        new EmulatedCard(
            Backends.choose("cpu", request).provider().open(request), meter.matrixBytes));
  }
}
