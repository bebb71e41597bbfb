package io.smal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.smal.matrix.DenseMatrix;
import java.util.List;
import org.junit.jupiter.api.Test;

class DataSetTest {
  private static final double[][] X = {{1, 2}, {3, 4}, {5, 6}};

  @Test
  void selectedRowsShareStorageAndKeepTheirResponseAndWeight() {
    DataSet part =
        DataSet.of(X, new String[] {"a", "b", "c"}).withWeights(1, 2, 3).selectRows(2, 0);
    assertThat(((DenseMatrix) part.features()).doubleRow(0)).isSameAs(X[2]);
    assertThat(part.response().label(0)).isEqualTo("c");
    assertThat(part.weights()).containsExactly(3, 1);
  }

  @Test
  void numericLabelsMatchByValue() {
    Response response = Response.of(-0.0, 10, 0, 2.5);
    assertThat(response.matches("0")).containsExactly(true, false, true, false);
    assertThat(response.matches("+1e1")).containsExactly(false, true, false, false);
    assertThat(response.classes()).containsExactly("0", "2.5", "10");
    assertThat(Response.of("1.0", "one", "1").classes()).containsExactly("1", "one");
    assertThat(Response.of("1d", "2f").isNumeric()).isFalse();
  }

  @Test
  void generatedNamesFollowTheIndexBase() {
    Schema schema = Schema.indexed(1_000_000, 1);
    assertThat(schema.featureNames().get(0)).isEqualTo("x1");
    assertThat(schema.indexOf("x1000000")).isEqualTo(999_999);
    for (String other : List.of("x0", "x01", "x+1", "x", "y1", "x1000001")) {
      assertThat(schema.indexOf(other)).isEqualTo(-1);
    }
  }

  @Test
  void refusesPartsThatDoNotFit() {
    DataSet data = DataSet.of(X, new String[] {"1", "b", "c"});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DataSet.of(X, new double[2]))
        .withMessage("there are 2 responses for 3 rows");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> data.withWeights(1, -1, 1))
        .withMessageContaining("row 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> data.withFeatureNames(List.of("a", "a")))
        .withMessageContaining("'a'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> data.response().numbers())
        .withMessageContaining("row 2 has the text 'b'");
  }
}
