package io.smal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The lists that the front ends read have every loss and measure that Java can make. */
class DeclarationTest {
  private static final double NUMBER = 0.5;
  private static final List<int[]> COLUMNS = List.of(new int[] {0, 1});

  /** Calls each public factory of a class, but those that take a name. */
  private static List<String> namesFromFactories(Class<?> type)
      throws ReflectiveOperationException {
    List<String> names = new ArrayList<>();
    for (Method method : type.getMethods()) {
      List<Class<?>> parameters = List.of(method.getParameterTypes());
      if (Modifier.isStatic(method.getModifiers())
          && method.getReturnType() == type
          && !parameters.contains(String.class)) {
        Object[] arguments =
            parameters.stream().map(each -> each == double.class ? NUMBER : COLUMNS).toArray();
        names.add(method.invoke(null, arguments).toString());
      }
    }
    return names;
  }

  @Test
  void everyLossHasANameThatParses() throws ReflectiveOperationException {
    List<String> names =
        Loss.names().stream().map(usage -> usage.replaceAll("[A-Z]$", "" + NUMBER)).toList();
    assertThat(names).containsExactlyInAnyOrderElementsOf(namesFromFactories(Loss.class));
    assertThat(names).map(name -> Loss.parse(name).name()).isEqualTo(names);
  }

  @Test
  void everyMeasureHasAKindThatMakesIt() throws ReflectiveOperationException {
    assertThat(MeasureKind.names())
        .containsExactlyInAnyOrderElementsOf(namesFromFactories(Measure.class));
    assertThat(MeasureKind.all())
        .map(
            kind ->
                switch (kind.argument()) {
                  case NONE -> kind.measure();
                  case MIX, L1_RATIO -> kind.measure(NUMBER);
                  case GROUPS, EDGES -> kind.measure(COLUMNS);
                })
        .map(Measure::name)
        .isEqualTo(MeasureKind.names());
  }
}
