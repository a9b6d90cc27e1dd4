#pragma once

#include <exception>
#include <utility>

#include "analysis/engine/internals.h"
#include "sqlite/budget.h"
#include "sqlite/scoped.h"

namespace origin {

// While it lives, the hooks that SQLite calls on this thread can reach `state`. No exception may cross
// SQLite's frames, so the first is held until `rethrow`.
template <typename State>
class CompileListener {
 public:
  explicit CompileListener(State& state) : state_(state), listening_(current_, this) {}

  // A compile starts, or starts again.
  template <typename Action>
  static void restart(const Parse* parse, Action action) noexcept {
    CompileListener* listener = of(parse);
    if (!listener) return;
    listener->failure_ = nullptr;
    listener->run(action);
  }

  // Does nothing once the compile has failed.
  template <typename Action>
  static void notify(const Parse* parse, Action action) noexcept {
    CompileListener* listener = of(parse);
    if (listener && !listener->failure_ && !parse->nErr && !parse->db->mallocFailed) listener->run(action);
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  // SQLite also compiles triggers, and SQL of its own, in the course of compiling the user's statement.
  static CompileListener* of(const Parse* parse) {
    return parse->pOuterParse || parse->nested ? nullptr : current_;
  }

  template <typename Action>
  void run(Action& action) noexcept {
    try {
      const budget::Analysis metered;
      action(state_);
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  static inline thread_local CompileListener* current_ = nullptr;
  State& state_;
  std::exception_ptr failure_;
  ScopedValue<CompileListener*> listening_;
};

}  // namespace origin
