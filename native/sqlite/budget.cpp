#include "sqlite/budget.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <new>
#include <utility>

#include "sqlite/budget_hooks.h"
#include "sqlite/cpu_timer.h"
#include "sqlite/error.h"
#include "sqlite/faults.h"
#include "sqlite/thread_stack.h"

namespace origin::budget {
namespace {

constexpr size_t kMinimumStack = 400 * 1024;
constexpr size_t kStackReserve = 128 * 1024;
// The rest is for the passes that have no check, such as the one that frees a tree.
constexpr size_t kStackShareDivisor = 5;
constexpr int64_t kCompileBytes = int64_t{1} << 30;
// A long statement, such as an INSERT from a dump, gets the time limit again for each so many tokens.
constexpr double kTokensPerTimeLimit = 2e6;
constexpr int kStepsBetweenTimeChecks = 128;
constexpr char kTimeLimitKey[] = "sqlite-origin.time-limit";

enum class Resource { kNone, kStack, kMemory, kTime, kCancelled };
constexpr int kNoAnalysis = -1;

struct Spending {
  int64_t bytes = 0;
  int64_t tokens = 0;
  CpuTimer timer;
};

struct State {
  uintptr_t stackEnd = 0;
  uintptr_t stackFloor = 0;
  int openCompiles = 0;
  sqlite3* compiling = nullptr;
  double timeLimitMs = HUGE_VAL;
  Spending spent;
  // Runs on from one compile to the next, so that a run of short ones can be cancelled too.
  int stepsToTimeCheck = kStepsBetweenTimeChecks;
  // The value of `openCompiles` at which the current Analysis runs.
  int analysisDepth = kNoAnalysis;
  int (*isCancelled)(void*) = nullptr;
  void* cancelContext = nullptr;
  bool wasCancelled = false;
  // Holds until the outermost compile ends, so that SQLite cannot take one failure for harmless and go on.
  bool isStopping = false;
  Resource unreported = Resource::kNone;
};
thread_local State state;

sqlite3_mem_methods systemAllocator;

void runOutOf(State& current, Resource resource) {
  current.unreported = resource;
  current.isStopping = current.openCompiles > 0;
}

// Takes a step that allocates `bytes`, and returns what that has used up.
Resource spend(State& current, int64_t bytes) {
  Spending& spent = current.spent;
  if (bytes != 0 && (spent.bytes += bytes) > kCompileBytes) return Resource::kMemory;
  if (faults::strikes(faults::Kind::kTimeLimit)) return Resource::kTime;
  if (--current.stepsToTimeCheck > 0) return Resource::kNone;
  current.stepsToTimeCheck = kStepsBetweenTimeChecks;
  current.wasCancelled = current.isCancelled && current.isCancelled(current.cancelContext);
  if (current.wasCancelled) return Resource::kCancelled;
  const bool isLate =
      spent.timer.elapsedMs() > current.timeLimitMs * (1 + spent.tokens / kTokensPerTimeLimit);
  return isLate ? Resource::kTime : Resource::kNone;
}

// Whether SQLite may take one more step, which allocates `bytes`.
[[gnu::noinline]] bool admit(State& current, int64_t bytes) {
  if (current.isStopping) return false;
  Resource lacking = stackPosition() < current.stackFloor ? Resource::kStack : Resource::kNone;
  if (lacking == Resource::kNone && current.openCompiles > 0) lacking = spend(current, bytes);
  if (lacking != Resource::kNone) runOutOf(current, lacking);
  return lacking == Resource::kNone;
}

// Takes a step for which nothing needs a closer look. Most are, and even a short compile takes dozens.
inline bool takeEasyStep(State& current) {
  int& steps = current.stepsToTimeCheck;
  if (faults::kCanStrike || steps <= 1 || current.isStopping || stackPosition() < current.stackFloor)
    return false;
  steps -= current.openCompiles > 0;
  return true;
}

bool mayAllocate(int64_t bytes) { return admit(state, bytes) && !faults::failsAllocation(); }

void* allocate(int bytes) { return mayAllocate(bytes) ? systemAllocator.xMalloc(bytes) : nullptr; }

void* reallocate(void* block, int bytes) {
  return mayAllocate(bytes - systemAllocator.xSize(block)) ? systemAllocator.xRealloc(block, bytes) : nullptr;
}

void openCompile(State& current) {
  if (current.openCompiles++ == 0) current.spent = {};
}

void closeCompile(State& current) {
  if (--current.openCompiles == 0) current.isStopping = false;
}

std::string messageFor(Resource resource) {
  if (resource == Resource::kStack) {
    return "statement is nested too deeply: it has too many levels of views, CTEs, subqueries or expressions";
  }
  if (resource == Resource::kCancelled) return "the thread is being terminated";
  const std::string prefix = "statement is too complex: compiling it takes more than ";
  if (resource == Resource::kMemory) return prefix + "1 GiB of memory";
  return prefix + std::to_string(std::llround(state.timeLimitMs)) +
         " ms of CPU time, the limit that the compileTimeoutMs option sets";
}

struct OverBudget : Error, std::bad_alloc {
  explicit OverBudget(Resource resource) : Error(SQLITE_TOOBIG, messageFor(resource)) {}
};

void spendOrThrow(State& current, int64_t bytes) {
  const Resource lacking = spend(current, bytes);
  if (lacking == Resource::kNone) return;
  // Making the error allocates too.
  current.analysisDepth = kNoAnalysis;
  // SQLite may be in the middle of the compile, and must stop too.
  if (current.compiling) runOutOf(current, lacking);
  throw OverBudget(lacking);
}

[[gnu::noinline]] void checkClosely(State& current) {
  if (stackPosition() < current.stackEnd + kStackReserve) {
    throw Error(SQLITE_TOOBIG, messageFor(Resource::kStack));
  }
  spendOrThrow(current, 0);
}

}  // namespace

void install() {
  sqlite3_config(SQLITE_CONFIG_GETMALLOC, &systemAllocator);
  sqlite3_mem_methods budgeted = systemAllocator;
  budgeted.xMalloc = allocate;
  budgeted.xRealloc = reallocate;
  sqlite3_config(SQLITE_CONFIG_MALLOC, &budgeted);
}

void setTimeLimit(sqlite3* db, double* milliseconds) {
  if (int code = sqlite3_set_clientdata(db, kTimeLimitKey, milliseconds, nullptr)) {
    throw Error(code, sqlite3_errstr(code));
  }
}

Call::Call(int (*isCancelled)(void*), void* context) {
  State& current = state;
  if (current.stackEnd == 0) current.stackEnd = findStackEnd();
  const uintptr_t position = stackPosition();
  if (position < current.stackEnd + kMinimumStack) {
    throw Error(SQLITE_TOOBIG,
                "less than 400 KiB of this thread's stack is left, which SQLite could overflow");
  }
  current.stackFloor = position - (position - current.stackEnd) / kStackShareDivisor;
  current.spent = {};
  current.unreported = Resource::kNone;
  current.isCancelled = isCancelled;
  current.cancelContext = context;
  current.wasCancelled = false;
}

Call::~Call() {
  state.stackFloor = 0;
  state.isCancelled = nullptr;
}

Compile::Compile() {
  State& current = state;
  // A caller may have taken the compile that was stopped for one bad view, and gone on to the next.
  if (current.wasCancelled) throw Error(SQLITE_INTERRUPT, messageFor(Resource::kCancelled));
  openCompile(current);
}

Compile::~Compile() { closeCompile(state); }

Analysis::Analysis() : outerDepth_(std::exchange(state.analysisDepth, state.openCompiles)) {}

Analysis::~Analysis() { state.analysisDepth = outerDepth_; }

void chargeAllocation(size_t bytes) {
  State& current = state;
  if (current.analysisDepth != current.openCompiles) return;
  spendOrThrow(current, static_cast<int64_t>(std::min<size_t>(bytes, kCompileBytes + 1)));
}

void checkStackAndTime() {
  State& current = state;
  if (current.openCompiles == 0 || !takeEasyStep(current)) checkClosely(current);
}

std::optional<std::string> exhaustion() {
  const Resource resource = std::exchange(state.unreported, Resource::kNone);
  return resource == Resource::kNone ? std::nullopt : std::optional(messageFor(resource));
}

extern "C" void originOnCompileStart(sqlite3* db, int isLoadingSchema) {
  State& current = state;
  openCompile(current);
  // A statement that finds the schema unloaded is not to blame for its size.
  if (isLoadingSchema) current.spent = {};
  current.compiling = db;
  const auto* limit = static_cast<const double*>(sqlite3_get_clientdata(db, kTimeLimitKey));
  current.timeLimitMs = limit ? *limit : HUGE_VAL;
}

extern "C" void originOnCompileEnd(sqlite3* outer) {
  State& current = state;
  current.compiling = outer;
  closeCompile(current);
}

extern "C" void originOnTokens(int count) { state.spent.tokens += count; }

extern "C" int originRefusesAllocation() {
  // Those that were not checked are steps too.
  if (state.openCompiles > 0) state.stepsToTimeCheck -= ORIGIN_ALLOCATIONS_PER_CHECK - 1;
  return !mayAllocate(0);
}

extern "C" int originRanOut() { return state.unreported != Resource::kNone; }

extern "C" sqlite3* originOverBudget() {
  State& current = state;
  return takeEasyStep(current) || !current.compiling || admit(current, 0) ? nullptr : current.compiling;
}

}  // namespace origin::budget
