package io.smal.io;

import io.smal.data.Response;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects a response, which is numbers until a label appears. */
final class ResponseBuilder {
  private final Map<String, String> distinct = new HashMap<>();
  private double[] numbers = new double[64];
  private @Nullable String[] labels = new String[64];
  private int size;

  void add(double number) {
    if (size == numbers.length) {
      int capacity = (int) Math.min(Source.LONGEST_ARRAY, 2L * size);
      numbers = Arrays.copyOf(numbers, capacity);
      labels = Arrays.copyOf(labels, capacity);
    }
    numbers[size++] = number;
  }

  void add(String label) {
    add(Double.NaN);
    distinct.putIfAbsent(label, label);
    labels[size - 1] = distinct.get(label);
  }

  int size() {
    return size;
  }

  Response build() {
    if (distinct.isEmpty()) {
      return Response.of(Arrays.copyOf(numbers, size));
    }
    String[] all = new String[size];
    for (int i = 0; i < size; i++) {
      String label = labels[i];
      all[i] = label != null ? label : Double.toString(numbers[i]);
    }
    return Response.of(all);
  }
}
