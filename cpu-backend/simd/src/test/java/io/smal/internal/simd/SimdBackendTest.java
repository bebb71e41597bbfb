package io.smal.internal.simd;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendContract;
import java.util.ArrayList;
import java.util.List;

/** The contract on the plain kernels. {@link RepeatabilityTest} holds the vector ones to them. */
final class SimdBackendTest extends BackendContract {
  static final List<Integer> ORDERS = List.of(0, 1, 39, 40, 47, 48, 49, 101, 170, 301, 530);

  @Override
  protected Backend open() {
    return new SimdBackend(3, Kernels.plain());
  }

  @Override
  protected List<Shape> shapes() {
    List<Shape> shapes = new ArrayList<>(super.shapes());
    shapes.addAll(awkwardShapes());
    return shapes;
  }

  /** Every tail of a vector and of a group, and each way of dividing the work. */
  static List<Shape> awkwardShapes() {
    List<Shape> shapes = new ArrayList<>();
    for (int columns = 2; columns <= 25; columns++) {
      shapes.add(new Shape(columns + 3, columns));
    }
    shapes.add(new Shape(20_001, 3));
    shapes.add(new Shape(4_099, 61));
    shapes.add(new Shape(301, 409));
    shapes.add(new Shape(18, 70_001));
    return shapes;
  }

  @Override
  protected List<Integer> orders() {
    return ORDERS;
  }
}
