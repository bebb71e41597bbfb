package io.smal.internal.cuda;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/** Lays values out as the kernels read them: eight bytes each, and a record field by field. */
final class Words {
  private static final ClassValue<List<Method>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
          return Arrays.stream(type.getRecordComponents())
              .map(RecordComponent::getAccessor)
              .toList();
        }
      };

  private Words() {}

  /** Returns an array of structs. */
  static long[] of(List<? extends Record> structs) {
    LongStream.Builder words = LongStream.builder();
    structs.forEach(struct -> write(struct, words));
    return words.build().toArray();
  }

  static void write(Object value, LongConsumer words) {
    if (value instanceof Address address) {
      words.accept(address.value());
    } else if (value instanceof Long number) {
      words.accept(number);
    } else if (value instanceof Double number) {
      words.accept(Double.doubleToRawLongBits(number));
    } else if (value instanceof Boolean flag) {
      words.accept(flag ? 1 : 0);
    } else if (value instanceof Enum<?> constant) {
      words.accept(position(constant));
    } else {
      for (Method field : FIELDS.get(value.getClass())) {
        try {
          write(field.invoke(value), words);
        } catch (ReflectiveOperationException e) {
          throw new LinkageError("cannot read " + field, e);
        }
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // A test holds the kernels' enums to the same order.
  private static int position(Enum<?> constant) {
    return constant.ordinal();
  }
}
