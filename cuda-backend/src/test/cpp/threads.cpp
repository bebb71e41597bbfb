// Runs the kernels on the host. Blocks run one after another. Each thread of a block is a fiber that
// runs until its next barrier. A missing barrier shows in only one order, so both can be chosen.

#include <math.h>
#include <string.h>

#include <utility>

#include "stand_in.h"

namespace {

struct Dimensions {
  unsigned x, y;
};

Dimensions threadIdx, blockIdx, blockDim, gridDim;

void __syncthreads();

}  // namespace

#define __global__
#define __device__
#define __shared__ static
#define __launch_bounds__(threads)
#include "kernels.cu"

struct Kernel {
  const char* name;
  void (*run)(void** parameters);
};

// Saves the registers that a call must keep, and goes on from another stack. This is far faster than
// swapcontext, which asks the operating system for the signal mask.
extern "C" void switchStack(void** from, void* to);
asm(R"(
  .pushsection .text
  .hidden switchStack
  .globl switchStack
switchStack:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  pop %rax
  jmp *%rax
  .popsection
)");

namespace {

// Reads each parameter as the type that the kernel declares.
template <class... Types, size_t... Places>
void call(void (*kernel)(Types...), void** parameters, std::index_sequence<Places...>) {
  kernel(*static_cast<Types*>(parameters[Places])...);
}

template <class... Types>
void call(void (*kernel)(Types...), void** parameters) {
  call(kernel, parameters, std::index_sequence_for<Types...>());
}

#define ENTRY(kernel) {#kernel, [](void** parameters) { call(kernel, parameters); }},
const Kernel KERNELS[] = {
#include "entries.inc"
};

constexpr int SAVED_REGISTERS = 6;
constexpr int STACK_WORDS = 4096 + 24;  // Not a power of two, which would crowd one cache set.

struct Fiber {
  alignas(16) void* stack[STACK_WORDS];
  void* top;
  bool waiting;  // At a barrier, and not at its end.
};

Fiber fibers[MOST_THREADS];
void* scheduler;
const Kernel* running;
void** runningParameters;

void suspend(bool waiting) {
  Fiber& self = fibers[threadIdx.x];
  self.waiting = waiting;
  switchStack(&self.top, scheduler);
}

void __syncthreads() { suspend(true); }

void runThread() {
  running->run(runningParameters);
  suspend(false);
}

unsigned inOrder(unsigned k, unsigned count) { return registers[BACKWARDS] ? count - 1 - k : k; }

bool runBlock() {
  memset(scratch, 0xff, sizeof scratch);
  for (unsigned t = 0; t < blockDim.x; t++) {
    void** returnAddress = fibers[t].stack + STACK_WORDS - 2;
    *returnAddress = reinterpret_cast<void*>(runThread);
    fibers[t].top = returnAddress - SAVED_REGISTERS;
  }
  for (;;) {
    unsigned waiting = 0;
    for (unsigned k = 0; k < blockDim.x; k++) {
      threadIdx.x = inOrder(k, blockDim.x);
      switchStack(&scheduler, fibers[threadIdx.x].top);
      waiting += fibers[threadIdx.x].waiting;
    }
    if (waiting < blockDim.x) return waiting == 0;
  }
}

}  // namespace

const Kernel* findKernel(const char* name) {
  for (const Kernel& kernel : KERNELS) {
    if (strcmp(kernel.name, name) == 0) return &kernel;
  }
  return nullptr;
}

bool runKernel(const Kernel& kernel, unsigned blocks, unsigned layers, unsigned threads,
               void** parameters) {
  if (threads > MOST_THREADS) return false;
  running = &kernel;
  runningParameters = parameters;
  gridDim = {blocks, layers};
  blockDim = {threads, 1};
  for (unsigned k = 0; k < blocks * layers; k++) {
    const unsigned block = inOrder(k, blocks * layers);
    blockIdx = {block % blocks, block / blocks};
    if (!runBlock()) return false;
  }
  return true;
}
