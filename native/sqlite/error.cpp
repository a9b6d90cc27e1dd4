#include "sqlite/error.h"

#include "sqlite/budget.h"

namespace origin {
namespace {

struct ResultCode {
  int value;
  const char* name;
};

constexpr ResultCode kResultCodes[] = {
#include <result_codes.inc>
};

const char* nameOf(int resultCode) {
  for (const ResultCode& known : kResultCodes) {
    if (known.value == resultCode) return known.name;
  }
  return "SQLITE_ERROR";
}

}  // namespace

Error::Error(int resultCode, const std::string& message, std::optional<size_t> byteOffset)
    : std::runtime_error(message), code(nameOf(resultCode)), byteOffset(byteOffset) {}

Error Error::last(sqlite3* db) {
  // SQLite saw an exhausted budget as a failed allocation.
  if (const char* reason = budget::exhaustion()) return Error(SQLITE_TOOBIG, reason);
  Error error(sqlite3_extended_errcode(db), sqlite3_errmsg(db));
  if (int offset = sqlite3_error_offset(db); offset >= 0) error.byteOffset = offset;
  return error;
}

}  // namespace origin
