package io.smal.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TieredTest {
  private static final long PATIENCE = 1000;

  private final TileKernel plain = new PlainTile();
  private final List<Object> allocations = new ArrayList<>();

  /** The twin stands in for one that is compiled after so many calls. */
  private Tiered<TileKernel> compiledAfter(int calls) {
    Runnable rehearsal =
        () -> {
          if (allocations.size() < calls) {
            allocations.add(new Object());
          }
        };
    return new Tiered<>(TileKernel.class, plain, "PlainTile", twin -> rehearsal, PATIENCE);
  }

  @Test
  void littleWorkIsNotWorthAWait() {
    Tiered<TileKernel> supply = compiledAfter(100);
    supply.expect(PATIENCE);
    assertThat(supply.take(1)).isSameAs(plain);
    assertThat(allocations).isEmpty();
  }

  @Test
  void muchWorkWaitsForTheTwin() {
    Tiered<TileKernel> supply = compiledAfter(100);
    supply.expect(PATIENCE + 1);
    assertThat(supply.take(1)).isNotSameAs(plain);
  }

  @Test
  void aTwinThatNeverCompilesIsWaitedForOnlyOnce() {
    Tiered<TileKernel> supply = compiledAfter(Integer.MAX_VALUE);
    supply.expect(PATIENCE + 1);
    int rehearsed = allocations.size();
    supply.expect(PATIENCE + 1);
    assertThat(allocations).isNotEmpty().hasSize(rehearsed);
    assertThat(supply.take(1)).isSameAs(plain);
  }
}
