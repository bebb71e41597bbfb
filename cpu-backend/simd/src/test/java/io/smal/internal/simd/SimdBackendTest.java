package io.smal.internal.simd;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendContract;
import io.smal.internal.backend.BackendProvider.Request;
import java.util.ArrayList;
import java.util.List;

/** The contract on the vector kernels, which a large request selects for matrices of any size. */
final class SimdBackendTest extends BackendContract {
  @Override
  protected Backend open() {
    return new SimdProvider().open(new Request(3, 0, Long.MAX_VALUE, 0));
  }

  @Override
  protected List<Shape> shapes() {
    List<Shape> shapes = new ArrayList<>(super.shapes());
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
    return List.of(0, 1, 39, 40, 47, 48, 49, 101, 170, 301, 530);
  }
}
