package io.smal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SchemaTest {
  private final EncodedColumn site = EncodedColumn.of("site", List.of("west", "east", "west"));

  @Test
  void anEncodedColumnGivesWayToItsIndicators() {
    Schema schema = Schema.encoding(List.of("a", "site", "b"), List.of(site));
    assertThat(schema.featureNames()).containsExactly("a", "site=east", "site=west", "b");
    assertThat(schema.columnNames()).containsExactly("a", "site", "b");
    assertThat(schema.featuresOf("site")).containsExactly(1, 2);
    assertThat(schema.featuresOf("site=west")).containsExactly(2);
    assertThat(schema.featuresOf("town")).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Schema.encoding(List.of("a"), List.of(site)));
  }

  @Test
  void anExactMatchComesBeforeOneByMeaning() {
    EncodedColumn column = new EncodedColumn("k", List.of("1.0", "1", "02", "TRUE", "a"));
    assertThat(Stream.of("1.0", "1", "+1", "2", "true", "A", "false").mapToInt(column.matcher()))
        .containsExactly(0, 1, 1, 2, 3, -1, -1);
  }

  @Test
  void caseMattersIfItTellsTwoLevelsApart() {
    EncodedColumn column = new EncodedColumn("k", List.of("False", "TRUE", "True"));
    assertThat(Stream.of("TRUE", "True", "true", "False", "false").mapToInt(column.matcher()))
        .containsExactly(1, 2, -1, 0, -1);
  }
}
