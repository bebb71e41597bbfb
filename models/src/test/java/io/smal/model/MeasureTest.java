package io.smal.model;

import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.data.Schema;
import java.util.List;
import org.junit.jupiter.api.Test;

class MeasureTest {
  private static final Schema FOUR = Schema.unnamed(4);
  private static final Measure GROUPS = Measure.group(List.of(new int[] {0, 1}, new int[] {2, 3}));
  private static final Measure GRAPH =
      Measure.graphTotalVariation(List.of(new int[] {0, 3}, new int[] {2, 1}));

  static final List<Measure> ALL =
      List.of(
          Measure.l1(),
          Measure.l2(),
          Measure.linf(),
          Measure.ridge(),
          Measure.elasticNet(0.25),
          Measure.totalVariation(),
          Measure.trend(),
          GROUPS,
          GRAPH);

  /** The last variable stands for the intercept. */
  private static double value(Measure measure) {
    return measure.function(FOUR).value(3, -4, 0, 12, 1000);
  }

  @Test
  void eachFollowsItsDefinition() {
    assertThat(ALL.stream().mapToDouble(MeasureTest::value).toArray())
        .containsExactly(row(19, 13, 12, 84.5, 17.5, 23, 19, 17, 13), within(1e-12));
  }

  @Test
  void exemptingAColumnDropsEveryTermThatReadsIt() {
    assertThat(ALL.stream().mapToDouble(measure -> value(measure.exempting("x3"))).toArray())
        .containsExactly(row(7, 5, 4, 12.5, 6.5, 11, 11, 5, 4), within(1e-12));
  }

  @Test
  void doublingTheWeightsDoublesTheMeasure() {
    for (Measure measure : ALL) {
      assertThat(value(measure.weighted(2, 2, 2, 2))).isCloseTo(2 * value(measure), within(1e-12));
    }
  }

  @Test
  void groupsMayOverlapAndLeaveColumnsOut() {
    assertThat(value(Measure.group(List.of(new int[] {0, 1, 1}, new int[] {1})))).isEqualTo(9);
  }

  @Test
  void tooFewColumnsHaveNoDifferences() {
    assertThat(Measure.totalVariation().function(Schema.unnamed(1)).value(5)).isZero();
    assertThat(Measure.trend().function(Schema.unnamed(2)).value(5, 1)).isZero();
  }

  @Test
  void refusesBadParts() {
    assertRefused(() -> Measure.elasticNet(1.5), "the mix", "1.5");
    assertRefused(() -> Measure.l1().weighted(1, -1), "a weight in l1", "-1");
    assertRefused(() -> value(Measure.l1().weighted(1, 1)), "2 weights in l1 for 4 features");
    assertRefused(() -> GROUPS.function(Schema.unnamed(3)), "from 0 to 2, not 3");
    assertRefused(() -> GRAPH.function(Schema.unnamed(3)), "edge 0");
  }
}
