package io.smal.internal.io.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.internal.io.source.BadInput;
import io.smal.io.Scratch;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class JsonTest extends Scratch {
  private Json parse(String text) {
    return Json.read(file("x.json", text));
  }

  private static void assertBad(ThrowingCallable reading, String... fragments) {
    assertThatThrownBy(reading).isInstanceOf(BadInput.class).hasMessageContainingAll(fragments);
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
    assertBad(() -> root.get("b").numbers(), "x.json, at $.b[1]: expected a number");
    assertBad(() -> root.get("c").get("d"), "$.c: the key \"d\" is missing");
  }

  @Test
  void refusesWhatIsNotOneStrictValue() {
    assertBad(() -> parse("{\"a\": {\"b c\": 1, \"b c\": 2}}"), "$.a['b c']", "twice");
    assertBad(() -> parse("[1, 1e999]"), "$[1]", "too large");
    assertBad(() -> parse("[1,\n NaN]"), "line 2", "not valid JSON");
    assertBad(() -> parse("{} {}"), "more after");
    assertBad(() -> parse(" "), "empty");
    assertBad(() -> parse("\0:\0\0" + " ".repeat(9)), "not valid JSON");
    assertBad(() -> Json.read(file("old.json", "[\"é\"]".getBytes(ISO_8859_1))), "UTF-8");
    assertBad(() -> parse("[".repeat(33) + "]".repeat(33)), "at most 32 deep");
    assertThat(parse("[".repeat(32) + "]".repeat(32)).items()).hasSize(1);
  }

  @Test
  void refusesEveryTruncation() {
    String whole = "{\"a\": [1, -2.5e3, \"x\"], \"b\": {\"c\": []}}";
    for (int length = 1; length < whole.length(); length++) {
      String cut = whole.substring(0, length);
      assertBad(() -> parse(cut), "x.json");
    }
    assertBad(() -> parse("{\"a\": [1, 2"), "truncated");
  }
}
