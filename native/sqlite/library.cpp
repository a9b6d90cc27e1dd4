#include "sqlite/library.h"

#include "sqlite/budget.h"
#include "sqlite/error.h"
#include "sqlite/lock_guard.h"

namespace origin {

const Library& initializeLibrary() {
  static const Library library = [] {
    budget::install();
    if (int code = sqlite3_initialize(); code != SQLITE_OK) throw Error(code, sqlite3_errstr(code));
    return Library{installLockGuard()};
  }();
  return library;
}

}  // namespace origin
