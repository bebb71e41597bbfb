package io.smal.internal.io.json;

import static io.smal.internal.io.source.Messages.quote;

import io.smal.data.Response;
import io.smal.internal.io.input.Inputs;
import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.ReadSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value in a JSON file, which knows its path. Asking for what is not there throws an {@link
 * BadInput} that names the file and the path, such as {@code $.constraints[2].name}.
 */
public final class Json {
  record Members(Map<String, Json> byKey) {}

  private final @Nullable Json parent;

  /** A member's key, an item's index, or the name of the root's file. */
  private final Object step;

  /** Members, Json[], double[], String, Double, Boolean or null. Only the reader sets it. */
  @Nullable Object value;

  Json(String file) {
    this(null, file);
  }

  private Json(@Nullable Json parent, Object step) {
    this.parent = parent;
    this.step = step;
  }

  /** Reads a file, which may be gzipped, or standard input. */
  public static Json read(Path file) {
    return Inputs.read(file, new ReadSettings(), JsonReader::read);
  }

  /**
   * Returns the items of an array, or any other value alone, or nothing for one that is left out.
   */
  public static List<Json> oneOrMany(@Nullable Json json) {
    return json == null ? List.of() : json.isArray() ? json.items() : List.of(json);
  }

  Json child(Object keyOrIndex) {
    return new Json(this, keyOrIndex);
  }

  /** Checks the {@code format} and {@code version} of a document, and returns the version. */
  public int requireFormat(String format, int newestVersion) {
    Json found = isObject() ? find("format") : null;
    if (found == null || !format.equals(found.value)) {
      throw (found == null ? this : found).error("expected \"format\": \"" + format + "\"");
    }
    int version = get("version").integer(1, Integer.MAX_VALUE);
    if (version > newestVersion) {
      throw get("version")
          .error(
              "version " + version + " needs a newer smal; this one reads up to " + newestVersion);
    }
    return version;
  }

  public boolean isNull() {
    return value == null;
  }

  public boolean isObject() {
    return value instanceof Members;
  }

  public boolean isArray() {
    return value instanceof Json[] || value instanceof double[];
  }

  public boolean isText() {
    return value instanceof String;
  }

  public boolean isNumber() {
    return value instanceof Double;
  }

  /** Returns an object's members, in the order of the file. */
  public Map<String, Json> members() {
    if (value instanceof Members members) {
      return members.byKey();
    }
    throw expected("an object");
  }

  /** Returns this object, after refusing any key but the given ones. */
  public Json allowOnly(String... keys) {
    return allowOnly(List.of(), keys);
  }

  public Json allowOnly(List<String> common, String... keys) {
    List<String> allowed = new ArrayList<>(common);
    allowed.addAll(List.of(keys));
    for (Map.Entry<String, Json> member : members().entrySet()) {
      if (!allowed.contains(member.getKey())) {
        throw member
            .getValue()
            .error("unknown key; the keys here are " + String.join(", ", allowed));
      }
    }
    return this;
  }

  /** Returns which of the given keys an object has, which must be just one. */
  public String oneKeyOf(String... keys) {
    List<String> present = Arrays.stream(keys).filter(members()::containsKey).toList();
    if (present.size() != 1) {
      throw error("expected exactly one of the keys " + String.join(", ", keys));
    }
    return present.get(0);
  }

  /** Returns a member that is false if it is left out. */
  public boolean flag(String key) {
    Json member = find(key);
    return member != null && member.bool();
  }

  /** Returns a member that may be left out. */
  public @Nullable Json find(String key) {
    return members().get(key);
  }

  /** Returns a member that must be there. */
  public Json get(String key) {
    Json member = find(key);
    if (member == null) {
      throw error("the key \"" + key + "\" is missing");
    }
    return member;
  }

  public List<Json> items() {
    if (value instanceof Json[] items) {
      return Arrays.asList(items);
    }
    if (!(value instanceof double[] numbers)) {
      throw expected("an array");
    }
    List<Json> items = new ArrayList<>(numbers.length);
    for (double number : numbers) {
      Json item = child(items.size());
      item.value = number;
      items.add(item);
    }
    return items;
  }

  public String text() {
    if (value instanceof String text) {
      return text;
    }
    throw expected("text");
  }

  /** Returns text that is one of the given words. */
  public String oneOf(String... words) {
    if (!List.of(words).contains(text())) {
      throw expected("one of " + String.join(", ", words));
    }
    return text();
  }

  boolean bool() {
    if (value instanceof Boolean truth) {
      return truth;
    }
    throw expected("true or false");
  }

  /** Returns a number, which is always finite. */
  public double number() {
    if (value instanceof Double number) {
      return number;
    }
    throw expected("a number");
  }

  public int integer(int least, int most) {
    if (value instanceof Double number
        && number == Math.rint(number)
        && least <= number
        && number <= most) {
      return number.intValue();
    }
    throw expected("a whole number from " + least + " to " + most);
  }

  /** Returns an array of numbers, with no copy. */
  public double[] numbers() {
    return value instanceof double[] numbers
        ? numbers
        : items().stream().mapToDouble(Json::number).toArray();
  }

  public int[] integers(int least, int most) {
    return items().stream().mapToInt(item -> item.integer(least, most)).toArray();
  }

  public List<String> texts() {
    return items().stream().map(Json::text).toList();
  }

  /** Runs code that may refuse this value, and puts the value's place in front of its message. */
  public <T> T blame(Supplier<T> code) {
    try {
      return code.get();
    } catch (BadInput e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw error(Messages.printable(String.valueOf(e.getMessage())));
    }
  }

  public BadInput expected(String what) {
    String found = String.valueOf(isObject() ? "an object" : isArray() ? "an array" : value);
    found = isText() ? quote(found) : isNumber() ? Response.canonical(found) : found;
    return error("expected " + what + ", but found " + found);
  }

  public BadInput error(String cause) {
    return new BadInput(place() + ": " + cause);
  }

  private String place() {
    if (parent == null) {
      return step + ", at $";
    }
    if (step instanceof String key) {
      return parent.place() + (key.matches("[\\w-]{1,60}") ? "." + key : "[" + quote(key) + "]");
    }
    return parent.place() + "[" + step + "]";
  }
}
