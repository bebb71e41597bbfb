package io.smal.cli.findings;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.data.Schema;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FitChartsTest {
  @Test
  void plotsOfManyCoefficientsStaySmall() {
    double[] values = IntStream.range(0, 100_000).mapToDouble(j -> j + 1).toArray();
    Chart chart =
        FitCharts.bars(
            "",
            "",
            "value",
            new Coefficients(Schema.unnamed(values.length).featureNames(), values));
    assertThat(chart.layers().get(0).points())
        .hasSizeLessThan(2100)
        .anyMatch(point -> point.y() == 100_000);
  }
}
