package io.smal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.data.Response;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Under a robust loss, a response above every fit has the same effect however large it is. */
class HugeResponseTest {
  private static final Regression MEDIAN = Regression.of(Loss.quantile(0.5));

  private static DataSet withOutlier(double value) {
    DataSet data = Samples.linear(5, 61, 4);
    double[] y = data.response().numbers().clone();
    y[9] = value;
    return data.withResponse(Response.of(y));
  }

  @ParameterizedTest
  @EnumSource(Role.class)
  void aRangeIsUnmoved(Role role) {
    Sweep sweep = Sweep.of(Measure.l1(), role).points(5);
    List<RegularizationPath.Point> expected = MEDIAN.path(withOutlier(100), sweep).points();
    RegularizationPath path = MEDIAN.path(withOutlier(1e9), sweep);
    assertThat(path.proof()).contains(Proof.PROVEN);
    for (int k = 0; k < 5; k++) {
      assertThat(path.points().get(k).value())
          .isCloseTo(expected.get(k).value(), withinPercentage(2));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 1e9, 1e30})
  void theBestConstantIsTheMedian(double largest) {
    DataSet data =
        DataSet.of(Samples.column(0, 1, 0, 1, 0), Samples.row(0.1, 0.2, 0.3, 0.4, largest));
    assertThat(NullModel.point(MEDIAN.training(data, Optional.empty()))[1])
        .isCloseTo(0.3, within(1e-9));
  }

  @Test
  void crossValidationChoosesTheSamePointAndWarnsOfItsScores() {
    CrossValidation search =
        CrossValidation.of(MEDIAN, Sweep.penalty(Measure.l1()).values(0.3, 0.1, 0.03, 0.01))
            .folds(3);
    Selection expected = search.fit(withOutlier(100));
    Selection selection = search.fit(withOutlier(1e9));
    assertThat(selection.status()).isEqualTo(Status.OPTIMAL);
    assertThat(selection.best().values()).isEqualTo(expected.best().values());
    assertThat(expected.notes()).isEmpty();
    assertThat(selection.notes()).map(Note::kind).containsExactly(Note.Kind.HUGE_RESPONSES);
  }
}
