#pragma once

#include <sqlite3.h>

#include <functional>

namespace origin {

// The connection's authorizer: decides what a statement may do while it is compiled.
struct Policy {
  // What to do with a PRAGMA that sets something, which SQLite may carry out as it compiles it.
  enum class Settings { kAllow, kRefuse, kSkip };

  // https://sqlite.org/c3ref/set_authorizer.html
  struct Request {
    int action;
    const char* first;
    const char* second;
    const char* database;

    bool isSetting() const;
  };
  // Answers SQLITE_OK, SQLITE_IGNORE or SQLITE_DENY.
  using Supervisor = std::function<int(const Request&)>;

  static int authorize(void* policy, int action, const char* first, const char* second, const char* database,
                       const char*) noexcept;

  Settings settings = Settings::kAllow;
  bool mayTouchFiles = true;
  // While there is one, it has a say in all that the policy allows.
  const Supervisor* supervisor = nullptr;
  // Why the last denial was made.
  const char* refusal = nullptr;
};

}  // namespace origin
