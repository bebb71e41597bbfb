package io.smal.internal.cuda;

import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.ResidentMatrix;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Stepper;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Optional;

/** Keeps a solve's matrices and its AG loop on one device. */
final class CudaBackend implements Accelerator {
  private final Device device;

  CudaBackend(Device device) {
    this.device = device;
  }

  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public ResidentMatrix load(Matrix matrix) {
    return device.build(memory -> load(matrix, memory));
  }

  private DeviceProducts load(Matrix matrix, Memory memory) {
    return matrix instanceof DenseMatrix dense
        ? DenseProducts.upload(device, memory, dense)
        : SparseProducts.upload(device, memory, (SparseMatrix) matrix);
  }

  @Override
  public boolean factor(double[][] lower) {
    return eliminate(lower, lower.length, lower.length);
  }

  @Override
  public boolean eliminate(double[][] lower, int order, int pivots) {
    return Cholesky.eliminate(device, lower, order, pivots);
  }

  @Override
  public Optional<Stepper> stepper(SmoothProblem problem) {
    if (!DeviceProblem.supports(problem)) {
      return Optional.empty();
    }
    return Optional.of(
        device.build(
            memory -> {
              DeviceProblem uploaded =
                  new DeviceProblem(device, memory, problem, matrix -> load(matrix, memory));
              return new DeviceStepper(device, memory, problem, uploaded);
            }));
  }

  @Override
  public void close() {
    device.close();
  }
}
