package io.smal.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairReaderTest extends Scratch {
  private final Schema schema =
      Schema.named(List.of("a", "b c", "k=u", "k=v"))
          .withEncodedColumns(List.of(new EncodedColumn("k", List.of("u", "v"))));

  private Map<String, int[]> groups(String content) {
    return DataFiles.readGroups(file("groups", content), schema, plain);
  }

  private List<int[]> edges(String content) {
    return DataFiles.readEdges(file("edges", content), schema, plain);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "feature,group\na,1\nb c,1\nk,2\na,2\n",
        "a,1\nb c,1\nk=u,2\nk=v,2\na,2",
        "\ufeffMy groups\r\nGroup;Feature\r\n1;A\r\n1;\"b c\"\r\n\r\n2;k\r\n2;a\r\n",
        ",feature,group\n0,a,1\n1,b c,1\n2,k,2\n3,a,2\n"
      })
  void readsGroups(String content) {
    Map<String, int[]> groups = groups(content);
    assertThat(groups.keySet()).containsExactly("1", "2");
    assertThat(groups.values()).containsExactly(new int[] {0, 1}, new int[] {2, 3, 0});
  }

  @Test
  void readsEdges() {
    assertThat(edges("to\tfrom\tweight\na\tb c\t2\n")).containsExactly(new int[] {1, 0});
    assertThat(notes).singleElement().asString().contains("'weight' is not used");
    assertThat(edges("a k=u\nk=u k=v\n")).containsExactly(new int[] {0, 2}, new int[] {2, 3});
  }

  @Test
  void refusesWhatDoesNotFitTheData() {
    assertRefused(() -> groups("feature,group\nz,1\n"), "line 2", "no feature 'z'");
    assertRefused(() -> groups("feature,group\na,1\na,1\n"), "line 3", "already");
    assertRefused(() -> groups("feature,group\na,\n"), "line 2", "missing");
    assertRefused(() -> groups("feature\na\n"), "'feature' and 'group'");
    assertRefused(() -> edges("from,to\na,a\n"), "line 2", "itself");
    assertRefused(() -> edges("from,to\n"), "no edges");
  }
}
