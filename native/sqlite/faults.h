// Makes SQLite fail on demand, for test/sqlite/faults.test.ts. Only the sanitized build has any of this.
#pragma once

#include <cstdint>

namespace origin::faults {

enum class Kind : int32_t { kOneAllocation, kAllAllocations, kTimeLimit };

#ifdef __SANITIZE_ADDRESS__
constexpr bool kCanStrike = true;

// An Int32Array, which the test reads and writes between calls.
struct Plan {
  Kind kind;
  // The fault strikes at the chance that brings this to zero. Negative for no fault.
  int32_t chancesLeft;
};
inline thread_local Plan* plan = nullptr;

inline bool strikes(Kind kind) {
  if (!plan || plan->kind != kind || plan->chancesLeft < 0) return false;
  return plan->chancesLeft == 0 ? kind == Kind::kAllAllocations : --plan->chancesLeft == 0;
}
#else
constexpr bool kCanStrike = false;
constexpr bool strikes(Kind) { return false; }
#endif

inline bool failsAllocation() { return strikes(Kind::kOneAllocation) || strikes(Kind::kAllAllocations); }

}  // namespace origin::faults
