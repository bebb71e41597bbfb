// A stand-in for the NVIDIA driver and cuBLAS, on which the real JCuda libraries and the real kernel
// sources run without a GPU. It is for tests only. It is strict where a GPU forgives or is silent,
// and it says nothing about speed.

#pragma once

#include <cstddef>
#include <cstdint>

// The CUresult values in use.
enum Status {
  SUCCESS = 0,
  INVALID_VALUE = 1,
  OUT_OF_MEMORY = 2,
  NOT_INITIALIZED = 3,
  NO_DEVICE = 100,
  INVALID_DEVICE = 101,
  INVALID_IMAGE = 200,
  INVALID_CONTEXT = 201,
  NOT_FOUND = 500,
  LAUNCH_FAILED = 719,
  NOT_SUPPORTED = 801,
  UNKNOWN = 999,
};

// What tests set and read, in the order of StandIn.Register.
enum Register {
  DEVICES,
  DRIVER_VERSION,
  ARCHITECTURE,
  PROCESSORS,
  THREADS_PER_BLOCK,
  TOTAL_BYTES,
  BYTES_GRANTED,
  BACKWARDS,
  CALLS_UNTIL_FAILURE,
  LAUNCHES_UNTIL_FAULT,
  FAULT,
  GEMV_ERROR,
  SKIPS_KERNELS,
  CARD,
  RESETS,
  LIVE_BYTES,
  PEAK_BYTES,
  LIVE_HANDLES,
  ALLOCATIONS,
  LAUNCHES,
  STEPS,
  WAITS,
  BYTES_UP,
  BYTES_DOWN,
  MISUSES,
  REGISTERS,
};

extern long long registers[REGISTERS];

// Starts a call that needs a context, which is where an injected failure strikes.
Status enter();

// Starts a call that gives something back. The caller goes on even after a fault.
Status leave();

// Counts a launch. Like a GPU, it leaves a fault for a later call to report.
void countLaunch();

// Reports and counts what a real library would refuse, or would silently get wrong.
Status misuse(const char* what);

// Whether the bytes lie within one live allocation.
bool onDevice(const void* start, size_t bytes);

struct Kernel;

const Kernel* findKernel(const char* name);

// Runs a grid to its end. Returns false if the threads of a block disagree about a barrier.
bool runKernel(const Kernel& kernel, unsigned blocks, unsigned layers, unsigned threads,
               void** parameters);
