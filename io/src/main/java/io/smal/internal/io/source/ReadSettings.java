package io.smal.internal.io.source;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the readers are told. Null means that it is to be found from the file. */
public final class ReadSettings {
  // Assigned only on a fresh copy, before it is returned.
  public @Nullable String target;
  public @Nullable Path response;
  public @Nullable String weights;
  public @Nullable String offset;
  public @Nullable String event;
  public List<String> targets = List.of();
  public List<String> ignored = List.of();
  public List<String> encoded = List.of();
  public boolean dropMissing;
  public boolean allowNewLevels;
  public @Nullable String sheet;
  public @Nullable String member;
  public @Nullable Charset encoding;
  public @Nullable Character delimiter;
  public @Nullable Character decimal;
  public @Nullable Boolean header;
  public @Nullable Integer skip;
  public @Nullable Integer indexBase;
  public @Nullable Consumer<String> notes;

  void note(String line) {
    if (notes != null) {
      notes.accept(line);
    }
  }

  /** Returns what also holds for a group or edge file, whose commas are never decimal marks. */
  public ReadSettings forNames() {
    ReadSettings copy = forCompanion();
    copy.decimal = '.';
    return copy;
  }

  /** Returns what also holds for the response file that goes with the data. */
  public ReadSettings forCompanion() {
    ReadSettings copy = new ReadSettings();
    copy.dropMissing = dropMissing;
    copy.encoding = encoding;
    copy.decimal = decimal;
    copy.notes = notes;
    return copy;
  }

  /** Returns what holds for the response file: that, and the columns that it holds. */
  public ReadSettings forResponseFile() {
    ReadSettings copy = forCompanion();
    copy.target = target;
    copy.targets = targets;
    copy.event = event;
    return copy;
  }

  public ReadSettings copy() {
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
  public ReadSettings withoutTarget() {
    ReadSettings copy = copy();
    copy.target = null;
    copy.targets = List.of();
    copy.event = null;
    return copy;
  }

  public ReadSettings withHeader(boolean present) {
    ReadSettings copy = copy();
    copy.header = present;
    return copy;
  }
}
