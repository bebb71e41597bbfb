package io.smal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class JsonTest extends Scratch {
  private Json parse(String text) {
    return Json.read(file("x.json", text));
  }

  @Test
  void readsEveryKindOfValue() {
    Json root = parse("\ufeff{\"a\": [1, 2.5e1], \"b\": [1, null, \"é\", true], \"c\": {}}");
    assertThat(root.get("a").numbers()).containsExactly(1, 25);
    List<Json> mixed = root.get("b").items();
    assertThat(mixed.get(0).integer(0, 1)).isEqualTo(1);
    assertThat(mixed.get(1).isNull()).isTrue();
    assertThat(mixed.get(2).text()).isEqualTo("é");
    assertThat(mixed.get(3).bool()).isTrue();
    assertRefused(() -> root.get("b").numbers(), "x.json, at $.b[1]: expected a number");
    assertRefused(() -> root.get("c").get("d"), "$.c: the key \"d\" is missing");
  }

  @Test
  void refusesWhatIsNotOneStrictValue() {
    assertRefused(() -> parse("{\"a\": {\"b c\": 1, \"b c\": 2}}"), "$.a['b c']", "twice");
    assertRefused(() -> parse("[1, 1e999]"), "$[1]", "too large");
    assertRefused(() -> parse("[1,\n NaN]"), "line 2", "not valid JSON");
    assertRefused(() -> parse("{} {}"), "more after");
    assertRefused(() -> parse(" "), "empty");
    assertRefused(() -> parse("\0:\0\0" + " ".repeat(9)), "not valid JSON");
    assertRefused(() -> Json.read(file("old.json", "[\"é\"]".getBytes(ISO_8859_1))), "UTF-8");
    assertRefused(() -> parse("[".repeat(33) + "]".repeat(33)), "at most 32 deep");
    assertThat(parse("[".repeat(32) + "]".repeat(32)).items()).hasSize(1);
  }

  @Test
  void refusesEveryTruncation() {
    String whole = "{\"a\": [1, -2.5e3, \"x\"], \"b\": {\"c\": []}}";
    for (int length = 1; length < whole.length(); length++) {
      String cut = whole.substring(0, length);
      assertRefused(() -> parse(cut), "x.json");
    }
    assertRefused(() -> parse("{\"a\": [1, 2"), "truncated");
  }
}
