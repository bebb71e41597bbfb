package io.smal.internal.model.common;

import io.smal.data.Response;

/** The spelling of numbers, and of names with a parameter such as {@code huber:2}. */
public final class Names {
  private Names() {}

  /** Returns text that reads back as the same number, with no point if it is whole. */
  public static String of(double number) {
    return Response.canonical(Double.toString(number));
  }

  /** Returns a name up to and including its colon, or all of it if it has none. */
  public static String stem(String name) {
    int colon = name.indexOf(':');
    return colon < 0 ? name : name.substring(0, colon + 1);
  }

  /** Returns the number after the colon. */
  public static double parameter(String name) {
    Response number = Response.of(name.substring(name.indexOf(':') + 1));
    Require.that(number.isNumeric(), "'" + name + "' needs a number after a colon");
    return number.numbers()[0];
  }
}
