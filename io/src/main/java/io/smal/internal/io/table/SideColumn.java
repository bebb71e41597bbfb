package io.smal.internal.io.table;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.data.Schema;
import io.smal.internal.io.source.ReadSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A column of numbers that is no feature.
 *
 * @param optional whether nobody asked for it, so that a gap or a bad value leaves it out
 */
public record SideColumn(Use use, int column, boolean optional) {
  /** What such a column is for. */
  public enum Use {
    WEIGHTS("ReadOptions.withWeights"),
    OFFSET("ReadOptions.withOffset"),
    EVENT("ReadOptions.withEvent"),
    /** One of several responses. */
    TARGET("ReadOptions.withTargets");

    public final String flag;

    Use(String flag) {
      this.flag = flag;
    }

    /** Returns the columns that the options name. */
    public List<String> names(ReadSettings options) {
      return switch (this) {
        case WEIGHTS -> Stream.ofNullable(options.weights).toList();
        case OFFSET -> Stream.ofNullable(options.offset).toList();
        case EVENT -> Stream.ofNullable(options.event).toList();
        case TARGET -> options.targets;
      };
    }

    /** Returns the columns that a model remembers. */
    public List<String> names(Schema model) {
      return switch (this) {
        case WEIGHTS -> List.of();
        case OFFSET -> model.offset().stream().toList();
        case EVENT -> model.event().stream().toList();
        case TARGET -> model.targets().size() > 1 ? model.targets() : List.of();
      };
    }

    /** Returns what is wrong with a value, if anything. */
    Optional<String> fault(double value) {
      if (this == WEIGHTS && value < 0) {
        return Optional.of("a weight cannot be negative");
      }
      return this == EVENT && !Double.isNaN(value) && value != 0 && value != 1
          ? Optional.of("ReadOptions.withEvent needs 1 for an event and 0 for a censored time")
          : Optional.empty();
    }
  }

  /** Such a column as it was read. */
  record Values(Use use, String name, double[] numbers) {
    Values selectRows(int[] rows) {
      return new Values(use, name, Arrays.stream(rows).mapToDouble(i -> numbers[i]).toArray());
    }

    /** Returns data with this column, whose name the schema then records. */
    DataSet addTo(DataSet data) {
      Schema schema = data.schema();
      return switch (use) {
        case WEIGHTS -> data.withWeights(numbers);
        case OFFSET -> data.withOffsets(numbers).withSchema(schema.withOffset(name));
        case EVENT -> data.withEvents(flags()).withSchema(schema.withEvent(name));
        case TARGET ->
            data.withResponses(plus(data.responses(), Response.of(numbers)))
                .withSchema(
                    schema.withTargets(
                        plus(schema.targets().subList(0, data.responses().size()), name)));
      };
    }

    private boolean[] flags() {
      boolean[] flags = new boolean[numbers.length];
      for (int i = 0; i < flags.length; i++) {
        flags[i] = numbers[i] == 1;
      }
      return flags;
    }

    private static <T> List<T> plus(List<T> list, T last) {
      List<T> all = new ArrayList<>(list);
      all.add(last);
      return all;
    }
  }
}
