package io.smal.internal.io.table;

import io.smal.data.Response;
import io.smal.internal.io.source.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Collects a response, which is numbers until a label appears. */
public final class ResponseBuilder {
  private final Source source;
  private final Map<String, String> distinct = new HashMap<>();
  private DoubleStream.Builder numbers = DoubleStream.builder();

  /** Reaches to the last label, with null for each number. */
  private final List<@Nullable String> labels = new ArrayList<>();

  private int size;

  public ResponseBuilder(Source source) {
    this.source = source;
  }

  public void add(double number) {
    numbers.add(number);
    size++;
  }

  public void add(String label) {
    while (labels.size() < size) {
      labels.add(null);
    }
    distinct.putIfAbsent(label, label);
    labels.add(distinct.get(label));
    add(Double.NaN);
  }

  public int size() {
    return size;
  }

  public Response build() {
    double[] values = numbers.build().toArray();
    numbers = DoubleStream.builder(); // Frees the first copy before the response makes its own.
    if (labels.isEmpty()) {
      return Response.of(values);
    }
    source.noteLookalikes("labels", distinct.keySet());
    String[] all = new String[size];
    for (int i = 0; i < size; i++) {
      String label = i < labels.size() ? labels.get(i) : null;
      all[i] = label != null ? label : Double.toString(values[i]);
    }
    return Response.of(all);
  }
}
