package io.smal.io;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the readers are told. Null means that it is to be found from the file. */
final class ReadSettings {
  // Assigned only on a fresh copy, before it is returned.
  @Nullable String target;
  @Nullable Path response;
  @Nullable String weights;
  @Nullable String offset;
  @Nullable String event;
  List<String> targets = List.of();
  List<String> ignored = List.of();
  List<String> encoded = List.of();
  boolean dropMissing;
  boolean allowNewLevels;
  @Nullable String sheet;
  @Nullable String member;
  @Nullable Charset encoding;
  @Nullable Character delimiter;
  @Nullable Character decimal;
  @Nullable Boolean header;
  @Nullable Integer skip;
  @Nullable Integer indexBase;
  @Nullable Consumer<String> notes;

  void note(String line) {
    if (notes != null) {
      notes.accept(line);
    }
  }

  /** Returns what also holds for a group or edge file, whose commas are never decimal marks. */
  ReadSettings forNames() {
    ReadSettings copy = forCompanion();
    copy.decimal = '.';
    return copy;
  }

  /** Returns what also holds for the response file that goes with the data. */
  ReadSettings forCompanion() {
    ReadSettings copy = new ReadSettings();
    copy.dropMissing = dropMissing;
    copy.encoding = encoding;
    copy.decimal = decimal;
    copy.notes = notes;
    return copy;
  }

  /** Returns what holds for the response file: that, and the columns that it holds. */
  ReadSettings forResponseFile() {
    ReadSettings copy = forCompanion();
    copy.target = target;
    copy.targets = targets;
    copy.event = event;
    return copy;
  }

  ReadSettings copy() {
    ReadSettings copy = forResponseFile();
    copy.offset = offset;
    copy.response = response;
    copy.weights = weights;
    copy.ignored = ignored;
    copy.encoded = encoded;
    copy.allowNewLevels = allowNewLevels;
    copy.sheet = sheet;
    copy.member = member;
    copy.delimiter = delimiter;
    copy.header = header;
    copy.skip = skip;
    copy.indexBase = indexBase;
    return copy;
  }

  /** Returns what holds for data whose responses are in another file. */
  ReadSettings withoutTarget() {
    ReadSettings copy = copy();
    copy.target = null;
    copy.targets = List.of();
    copy.event = null;
    return copy;
  }

  ReadSettings withHeader(boolean present) {
    ReadSettings copy = copy();
    copy.header = present;
    return copy;
  }
}
