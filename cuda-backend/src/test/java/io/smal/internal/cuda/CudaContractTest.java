package io.smal.internal.cuda;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendContract;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.cuda.StandIn.Register;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Rig.class)
final class CudaContractTest {
  @Nested
  final class InTinyPieces extends BackendContract {
    @Override
    protected Backend open() {
      return Rig.open(Rig.TINY);
    }
  }

  @Nested
  final class Backwards extends BackendContract {
    @Override
    protected Backend open() {
      Rig.needsStandIn();
      Register.BACKWARDS.set(1);
      return Rig.open(Rig.TINY);
    }
  }

  @Nested
  final class AsShipped extends BackendContract {
    @Override
    protected Backend open() {
      return new CudaProvider().open(new BackendProvider.Request(1, 0, 0, 0));
    }

    @Override
    protected List<Shape> shapes() {
      List<Shape> shapes = new ArrayList<>(super.shapes());
      shapes.addAll(List.of(new Shape(3, 4200), new Shape(4200, 3)));
      if (Rig.REAL) {
        shapes.addAll(List.of(new Shape(3000, 1100), new Shape(400_000, 5)));
      }
      return shapes;
    }

    @Override
    protected List<Integer> orders() {
      int panel = Tuning.DEFAULT.choleskyRows();
      return List.of(0, 1, panel, panel + 1, 2 * panel + 5);
    }
  }
}
