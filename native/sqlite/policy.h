#pragma once

#include <sqlite3.h>

namespace origin {

// The connection's authorizer: decides what a statement may do while it is compiled.
struct Policy {
  // What to do with a PRAGMA that sets something, which SQLite may carry out as it compiles it.
  enum class Settings { kAllow, kRefuse, kSkip };

  static int authorize(void* policy, int action, const char* first, const char* second, const char*,
                       const char*) noexcept;

  Settings settings = Settings::kAllow;
  bool mayTouchFiles = true;
  // Why the last denial was made.
  const char* refusal = nullptr;
};

}  // namespace origin
