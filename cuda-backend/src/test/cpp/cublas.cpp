// libcublas.so.12: the BLAS definitions in plain loops, with scalars on the host. It writes only
// what cuBLAS promises to write, and a call counts as one launch.

#include <algorithm>

#include "stand_in.h"

namespace {

enum BlasStatus { DONE = 0, BAD_VALUE = 7, EXECUTION_FAILED = 13 };
enum Operation { PLAIN, TRANSPOSED };
enum Triangle { LOWER, UPPER };
enum Side { LEFT, RIGHT };
enum Diagonal { NON_UNIT, UNIT };

int theHandle;

// A matrix stored by column, as an operation leaves it.
struct View {
  double* entries;
  int64_t rows;
  int64_t columns;
  int64_t stride;
  Operation operation;

  double& operator()(int64_t i, int64_t j) const {
    return operation == PLAIN ? entries[i + j * stride] : entries[j + i * stride];
  }

  bool valid() const {
    const int64_t height = operation == PLAIN ? rows : columns;
    const int64_t width = operation == PLAIN ? columns : rows;
    if (height < 0 || width < 0 || stride < std::max<int64_t>(1, height)) return false;
    return height * width == 0 || onDevice(entries, sizeof(double) * ((width - 1) * stride + height));
  }
};

BlasStatus start(void* handle, bool valid) {
  if (enter()) return EXECUTION_FAILED;
  if (handle != &theHandle || !valid) {
    misuse("cuBLAS got a bad handle, size or address, or a case that is not modelled");
    return BAD_VALUE;
  }
  countLaunch();
  return DONE;
}

// With a beta of zero the target is not read, so it may hold NaN.
void update(double& target, double alpha, double sum, double beta) {
  target = alpha * sum + (beta == 0 ? 0 : beta * target);
}

}  // namespace

extern "C" {

BlasStatus cublasCreate_v2(void** handle) {
  if (enter()) return EXECUTION_FAILED;
  *handle = &theHandle;
  registers[LIVE_HANDLES]++;
  return DONE;
}

BlasStatus cublasDestroy_v2(void* handle) {
  if (handle != &theHandle) misuse("not a cuBLAS handle");
  registers[LIVE_HANDLES]--;
  return leave() ? EXECUTION_FAILED : DONE;
}

// y = alpha op(A) x + beta y, where A is m by n. An empty product leaves y as it was.
BlasStatus cublasDgemv_v2_64(void* handle, Operation operation, int64_t m, int64_t n,
                             const double* alpha, double* a, int64_t lda, double* x, int64_t incx,
                             const double* beta, double* y, int64_t incy) {
  const View A = {a, operation == PLAIN ? m : n, operation == PLAIN ? n : m, lda, operation};
  const View X = {x, 1, A.columns, incx, PLAIN};
  const View Y = {y, 1, A.rows, incy, PLAIN};
  if (BlasStatus status = start(handle, A.valid() && X.valid() && Y.valid())) return status;
  for (int64_t i = 0; A.columns > 0 && i < A.rows; i++) {
    double sum = 0;
    for (int64_t j = 0; j < A.columns; j++) sum += A(i, j) * X(0, j);
    update(Y(0, i), *alpha, sum + registers[GEMV_ERROR], *beta);
  }
  return DONE;
}

// C = alpha op(A) op(B) + beta C, where C is m by n and op(A) is m by k.
BlasStatus cublasDgemm_v2_64(void* handle, Operation left, Operation right, int64_t m, int64_t n,
                             int64_t k, const double* alpha, double* a, int64_t lda, double* b,
                             int64_t ldb, const double* beta, double* c, int64_t ldc) {
  const View A = {a, m, k, lda, left};
  const View B = {b, k, n, ldb, right};
  const View C = {c, m, n, ldc, PLAIN};
  if (BlasStatus status = start(handle, A.valid() && B.valid() && C.valid())) return status;
  for (int64_t j = 0; j < n; j++) {
    for (int64_t i = 0; i < m; i++) {
      double sum = 0;
      for (int64_t l = 0; l < k; l++) sum += A(i, l) * B(l, j);
      update(C(i, j), *alpha, sum, *beta);
    }
  }
  return DONE;
}

// One triangle of C = alpha op(A) op(A)' + beta C, where op(A) is n by k.
BlasStatus cublasDsyrk_v2(void* handle, Triangle triangle, Operation operation, int n, int k,
                          const double* alpha, double* a, int lda, const double* beta, double* c,
                          int ldc) {
  const View A = {a, n, k, lda, operation};
  const View C = {c, n, n, ldc, PLAIN};
  if (BlasStatus status = start(handle, A.valid() && C.valid())) return status;
  for (int j = 0; j < n; j++) {
    for (int i = triangle == UPPER ? 0 : j; i < (triangle == UPPER ? j + 1 : n); i++) {
      double sum = 0;
      for (int l = 0; l < k; l++) sum += A(i, l) * A(j, l);
      update(C(i, j), *alpha, sum, *beta);
    }
  }
  return DONE;
}

// Overwrites the m by n matrix B with the X of op(A) X = alpha B, for an op(A) that is lower.
BlasStatus cublasDtrsm_v2(void* handle, Side side, Triangle triangle, Operation operation,
                          Diagonal diagonal, int m, int n, const double* alpha, double* a, int lda,
                          double* b, int ldb) {
  const View A = {a, m, m, lda, operation};
  const View B = {b, m, n, ldb, PLAIN};
  const bool modelled =
      side == LEFT && diagonal == NON_UNIT && (triangle == LOWER) == (operation == PLAIN);
  if (BlasStatus status = start(handle, modelled && A.valid() && B.valid())) return status;
  for (int j = 0; j < n; j++) {
    for (int i = 0; i < m; i++) {
      double rest = *alpha * B(i, j);
      for (int l = 0; l < i; l++) rest -= A(i, l) * B(l, j);
      B(i, j) = rest / A(i, i);
    }
  }
  return DONE;
}
}
