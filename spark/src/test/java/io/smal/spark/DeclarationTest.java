package io.smal.spark;

import static io.smal.spark.Sample.EXACT;
import static io.smal.spark.Sample.assertSameOptimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.MeasureValue;
import io.smal.model.Regression;
import org.apache.spark.ml.param.Param;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Spark knows every measure, and fits or refuses every loss. */
class DeclarationTest {
  private static final Sample NUMBERS = Sample.numbers(60, 3, 1);

  @ParameterizedTest
  @MethodSource("io.smal.model.MeasureKind#names")
  void aMeasureHasParamsThatReachTheEstimator(String name) {
    SmalRegressor stage = new SmalRegressor().setGroups(0, 0, 1).setEdges(0, 2).setPenalty(name, 1);
    assertThat(stage.params())
        .extracting(Param::name)
        .contains(stage.budget(name).name(), stage.penalty(name).name());
    Regression imposed = Measures.impose(stage, Regression.of(Loss.squared()));
    assertThat(imposed.fit(NUMBERS.local()).summary().measures())
        .map(MeasureValue::name)
        .containsExactly(name);
  }

  @Test
  void glmnetTakesItsRatio() {
    assertSameOptimum(
        new SmalRegressor()
            .setWeightCol("w")
            .setL1Ratio(0.2)
            .setPenalty("glmnet", 0.5)
            .fit(NUMBERS.frame().coalesce(1)),
        Regression.of(Loss.squared())
            .penalty(Measure.glmnet(0.2), 0.5)
            .solver(EXACT)
            .fit(NUMBERS.local()));
  }

  /** One step shows that the executors can evaluate a loss. */
  @ParameterizedTest
  @MethodSource("io.smal.model.Loss#names")
  void aLossIsInTheHelpAndRunsOrElseIsRefused(String usage) {
    Loss loss = Loss.parse(usage.replaceAll("[A-Z]$", "0.5"));
    SmalEstimator<?, ?> stage = loss.needsClasses() ? new SmalClassifier() : new SmalRegressor();
    stage.setLoss(loss.name());
    stage.setMaxIter(1);
    var rows = NUMBERS.classes().frame().coalesce(1);
    if (stage.loss().doc().contains(" " + usage)) {
      assertThat(stage.fit(rows).toLinearModel().loss()).contains(loss);
    } else {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> stage.fit(rows))
          .withMessageContaining("not offered on Spark");
    }
  }
}
