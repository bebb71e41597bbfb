// libcuda.so.1. A launch is finished when it returns, and one thread at a time may call.

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <string>

#include "stand_in.h"

long long registers[REGISTERS] = {1, 12060, 86, 2, 1024, 1LL << 40, 1LL << 40};

namespace {

constexpr size_t PAGE = 4096;
constexpr size_t GUARD = 16 * PAGE;
constexpr size_t MOST_POISON = 64 << 20;  // Past this, pages stay untouched and so cost nothing.

// It ends where its mapping stops being readable, so that an overrun ends the process.
struct Allocation {
  size_t bytes;
  char* mapping;
  size_t mapped;
};

std::map<const char*, Allocation> allocations;
std::map<const char*, size_t> pinned;

// A copy is in flight until a wait covers it. Till then the host must leave the source of an upload
// alone, and finds NaN at the target of a download.
struct Copy {
  bool up;
  char* host;
  std::string bytes;
};

std::deque<Copy> inFlight;
long long landed;

// An event holds the number of copies that were begun before it.
std::set<long long*> events;

void waitFor(long long copies) {
  registers[WAITS]++;
  for (; landed < copies; landed++, inFlight.pop_front()) {
    const Copy& copy = inFlight.front();
    if (!copy.up) {
      memcpy(copy.host, copy.bytes.data(), copy.bytes.size());
    } else if (memcmp(copy.host, copy.bytes.data(), copy.bytes.size()) != 0) {
      misuse("the source of an upload changed in flight");
    }
  }
}

long long begun() { return landed + inFlight.size(); }

bool isPinned(const char* start, size_t bytes) {
  auto found = pinned.upper_bound(start);
  return found != pinned.begin() && (--found, start + bytes <= found->first + found->second);
}

bool initialised;
int retained;
thread_local void* current;

bool countsDown(Register counter) { return registers[counter] > 0 && --registers[counter] == 0; }

}  // namespace

Status misuse(const char* what) {
  fprintf(stderr, "CUDA stand-in: %s\n", what);
  registers[MISUSES]++;
  return INVALID_VALUE;
}

Status leave() {
  if (!current || !retained) {
    misuse("no context is current");
    return INVALID_CONTEXT;
  }
  return Status(registers[FAULT]);
}

Status enter() { return countsDown(CALLS_UNTIL_FAILURE) ? UNKNOWN : leave(); }

void countLaunch() {
  registers[LAUNCHES]++;
  if (countsDown(LAUNCHES_UNTIL_FAULT)) registers[FAULT] = LAUNCH_FAILED;
}

bool onDevice(const void* start, size_t bytes) {
  const char* first = static_cast<const char*>(start);
  auto found = allocations.upper_bound(first);
  if (found == allocations.begin()) return false;
  --found;
  return first + bytes <= found->first + found->second.bytes;
}

#define ENTER() \
  if (Status status = enter()) return status

extern "C" {

long long Java_io_smal_internal_cuda_StandIn_read(void*, void*, int index) { return registers[index]; }

void Java_io_smal_internal_cuda_StandIn_write(void*, void*, int index, long long value) {
  registers[index] = value;
}

Status cuInit(unsigned flags) {
  if (flags) return misuse("cuInit takes no flags");
  initialised = registers[DEVICES] > 0;
  return initialised ? SUCCESS : NO_DEVICE;
}

// NVRTC calls this without asking whether it exists.
Status cuGetExportTable(const void** table, const void*) {
  *table = nullptr;
  return NOT_SUPPORTED;
}

Status cuDriverGetVersion(int* version) {
  *version = registers[DRIVER_VERSION];
  return SUCCESS;
}

Status cuDeviceGetCount(int* count) {
  *count = registers[DEVICES];
  return initialised ? SUCCESS : NOT_INITIALIZED;
}

Status cuDeviceGet(int* device, int number) {
  *device = number;
  return 0 <= number && number < registers[DEVICES] ? SUCCESS : INVALID_DEVICE;
}

Status cuDeviceGetName(char* name, int length, int device) {
  snprintf(name, length, "Stand-in %d", device);
  return SUCCESS;
}

Status cuDeviceGetAttribute(int* value, int attribute, int) {
  switch (attribute) {
    case 1: *value = registers[THREADS_PER_BLOCK]; return SUCCESS;
    case 16: *value = registers[PROCESSORS]; return SUCCESS;
    case 75: *value = registers[ARCHITECTURE] / 10; return SUCCESS;
    case 76: *value = registers[ARCHITECTURE] % 10; return SUCCESS;
    default: return misuse("unknown attribute");
  }
}

Status cuDevicePrimaryCtxRetain(void** context, int device) {
  if (countsDown(CALLS_UNTIL_FAILURE)) return UNKNOWN;
  *context = &retained;
  retained++;
  registers[CARD] = device;
  registers[LIVE_HANDLES]++;
  return SUCCESS;
}

// A driver would free what is left. Here it stays, for a test to find.
Status cuDevicePrimaryCtxRelease_v2(int) {
  if (!retained) return misuse("a context was released twice");
  registers[RESETS] += --retained == 0;
  registers[LIVE_HANDLES]--;
  return SUCCESS;
}

Status cuCtxSetCurrent(void* context) {
  if (context && (context != &retained || !retained)) return misuse("not a live context");
  current = context;
  return SUCCESS;
}

Status cuCtxSynchronize() {
  waitFor(begun());
  return leave();
}

Status cuEventCreate(long long** event, unsigned) {
  ENTER();
  events.insert(*event = new long long(0));
  registers[LIVE_HANDLES]++;
  return SUCCESS;
}

Status cuEventDestroy_v2(long long* event) {
  if (!events.erase(event)) return misuse("not an event");
  delete event;
  registers[LIVE_HANDLES]--;
  return leave();
}

Status cuEventRecord(long long* event, void* stream) {
  ENTER();
  if (!events.count(event) || stream) return misuse("not an event on the default stream");
  *event = begun();
  return SUCCESS;
}

Status cuEventSynchronize(long long* event) {
  ENTER();
  if (!events.count(event)) return misuse("not an event");
  waitFor(*event);
  return SUCCESS;
}

Status cuMemHostAlloc(char** address, size_t bytes, unsigned) {
  ENTER();
  pinned[*address = new char[bytes]] = bytes;
  registers[LIVE_HANDLES]++;
  return SUCCESS;
}

Status cuMemFreeHost(char* address) {
  if (!inFlight.empty()) return misuse("freeing pinned memory with copies in flight");
  if (!pinned.erase(address)) return misuse("freeing what is not pinned");
  delete[] address;
  registers[LIVE_HANDLES]--;
  return leave();
}

Status cuMemGetInfo_v2(size_t* free, size_t* total) {
  ENTER();
  *total = registers[TOTAL_BYTES];
  *free = registers[TOTAL_BYTES] - registers[LIVE_BYTES];
  return SUCCESS;
}

Status cuMemAlloc_v2(char** address, size_t bytes) {
  ENTER();
  if (bytes == 0) return misuse("an allocation of no bytes");
  const long long limit = std::min(registers[TOTAL_BYTES], registers[BYTES_GRANTED]);
  if (bytes > size_t(limit - registers[LIVE_BYTES])) return OUT_OF_MEMORY;
  const size_t body = (bytes + PAGE - 1) / PAGE * PAGE;
  const size_t mapped = body + 2 * GUARD;
  void* mapping = mmap(nullptr, mapped, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) return OUT_OF_MEMORY;
  char* first = static_cast<char*>(mapping) + GUARD;
  mprotect(first, body, PROT_READ | PROT_WRITE);
  memset(first, 0xff, std::min(body, MOST_POISON));  // NaN, for whoever reads before writing.
  *address = first + body - (bytes + 7) / 8 * 8;
  allocations[*address] = {bytes, static_cast<char*>(mapping), mapped};
  registers[LIVE_BYTES] += bytes;
  registers[PEAK_BYTES] = std::max(registers[PEAK_BYTES], registers[LIVE_BYTES]);
  registers[ALLOCATIONS]++;
  return SUCCESS;
}

Status cuMemFree_v2(const char* address) {
  const auto found = allocations.find(address);
  if (found == allocations.end()) return misuse("freeing what is not allocated");
  munmap(found->second.mapping, found->second.mapped);
  registers[LIVE_BYTES] -= found->second.bytes;
  registers[WAITS]++;
  allocations.erase(found);
  return leave();
}

Status cuMemsetD8_v2(void* target, unsigned char value, size_t bytes) {
  ENTER();
  if (!onDevice(target, bytes)) return misuse("cuMemsetD8 out of bounds");
  memset(target, value, bytes);
  return SUCCESS;
}

static Status copy(bool up, char* host, char* device, size_t bytes, void* stream) {
  ENTER();
  if (!onDevice(device, bytes) || !isPinned(host, bytes) || stream) {
    return misuse("a copy out of bounds, in the wrong direction, or of memory that is not pinned");
  }
  if (up) memcpy(device, host, bytes);
  inFlight.push_back({up, host, std::string(device, bytes)});
  if (!up) memset(host, 0xff, bytes);
  registers[up ? BYTES_UP : BYTES_DOWN] += bytes;
  return SUCCESS;
}

Status cuMemcpyHtoDAsync_v2(char* target, char* source, size_t bytes, void* stream) {
  return copy(true, source, target, bytes, stream);
}

Status cuMemcpyDtoHAsync_v2(char* target, char* source, size_t bytes, void* stream) {
  return copy(false, target, source, bytes, stream);
}

// The image is NVRTC's, but what runs is the same source as the host's compiler built it.
Status cuModuleLoadData(void** module, const char* image) {
  ENTER();
  if (memcmp(image, "\177ELF", 4) != 0 && !strstr(image, ".entry")) return INVALID_IMAGE;
  *module = &allocations;
  registers[LIVE_HANDLES]++;
  return SUCCESS;
}

Status cuModuleUnload(void* module) {
  if (module != &allocations) return misuse("not a module");
  registers[LIVE_HANDLES]--;
  return leave();
}

Status cuModuleGetFunction(const Kernel** kernel, void* module, const char* name) {
  ENTER();
  if (module != &allocations) return misuse("not a module");
  *kernel = findKernel(name);
  return *kernel ? SUCCESS : NOT_FOUND;
}

Status cuLaunchKernel(const Kernel* kernel, unsigned gridX, unsigned gridY, unsigned gridZ,
                      unsigned blockX, unsigned blockY, unsigned blockZ, unsigned sharedBytes,
                      void* stream, void** parameters, void** extra) {
  ENTER();
  if (gridX == 0 || gridY == 0 || gridY > 65535 || blockX == 0 ||
      blockX > registers[THREADS_PER_BLOCK]) {
    return misuse("a launch of an impossible shape");
  }
  if (gridZ != 1 || blockY != 1 || blockZ != 1 || sharedBytes || stream || extra) {
    return misuse("a launch that the stand-in does not model");
  }
  if (!registers[SKIPS_KERNELS] && !runKernel(*kernel, gridX, gridY, blockX, parameters)) {
    return misuse("a block is too large, or some of its threads skip a barrier");
  }
  registers[STEPS] += kernel == findKernel("advance");
  countLaunch();
  return SUCCESS;
}
}
