#include "sqlite/budget.h"

#include <cstdint>
#include <utility>

#include "sqlite/error.h"
#include "sqlite/thread_stack.h"

namespace origin::budget {
namespace {

constexpr size_t kMinimumStack = 400 * 1024;
constexpr size_t kStackReserve = 128 * 1024;
// Some passes over a tree allocate nothing and have bigger frames than the pass that built it.
constexpr size_t kStackShareDivisor = 5;
constexpr int64_t kCompileBytes = int64_t{1} << 30;
constexpr int64_t kUnlimited = INT64_MAX;

constexpr char kTooDeep[] =
    "statement is nested too deeply: it has too many levels of views, CTEs or subqueries";
constexpr char kTooLarge[] = "statement is too complex: compiling it takes more than 1 GiB of memory";

struct State {
  uintptr_t stackEnd = 0;
  uintptr_t allocationFloor = 0;
  int64_t bytesLeft = kUnlimited;
  const char* exhaustion = nullptr;
};
thread_local State state;

sqlite3_mem_methods systemAllocator;

bool admit(int64_t bytes) {
  State& current = state;
  if (current.bytesLeft != kUnlimited) current.bytesLeft -= bytes;
  if (stackPosition() < current.allocationFloor) {
    current.exhaustion = kTooDeep;
  } else if (current.bytesLeft < 0) {
    current.exhaustion = kTooLarge;
  } else {
    return true;
  }
  return false;
}

void* allocate(int bytes) { return admit(bytes) ? systemAllocator.xMalloc(bytes) : nullptr; }

void* reallocate(void* block, int bytes) {
  return admit(bytes - systemAllocator.xSize(block)) ? systemAllocator.xRealloc(block, bytes) : nullptr;
}

}  // namespace

void install() {
  sqlite3_config(SQLITE_CONFIG_GETMALLOC, &systemAllocator);
  sqlite3_mem_methods budgeted = systemAllocator;
  budgeted.xMalloc = allocate;
  budgeted.xRealloc = reallocate;
  sqlite3_config(SQLITE_CONFIG_MALLOC, &budgeted);
}

Call::Call() {
  State& current = state;
  if (current.stackEnd == 0) current.stackEnd = findStackEnd();
  const uintptr_t position = stackPosition();
  if (position < current.stackEnd + kMinimumStack) {
    throw Error(SQLITE_TOOBIG,
                "less than 400 KiB of this thread's stack is left, which SQLite could overflow");
  }
  current.allocationFloor = position - (position - current.stackEnd) / kStackShareDivisor;
  current.exhaustion = nullptr;
}

Call::~Call() { state.allocationFloor = 0; }

Compile::Compile() { state.bytesLeft = kCompileBytes; }

Compile::~Compile() { state.bytesLeft = kUnlimited; }

void checkStack() {
  if (stackPosition() < state.stackEnd + kStackReserve) throw Error(SQLITE_TOOBIG, kTooDeep);
}

const char* exhaustion() { return std::exchange(state.exhaustion, nullptr); }

}  // namespace origin::budget
