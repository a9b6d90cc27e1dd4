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
    : std::runtime_error(message), code(nameOf(resultCode)), byteOffset(byteOffset) {
  if (resultCode != SQLITE_NOMEM && resultCode != SQLITE_IOERR_NOMEM) return;
  if (const auto reason = budget::exhaustion()) *this = Error(SQLITE_TOOBIG, *reason);
}

Error Error::last(sqlite3* db) {
  // A virtual table may have given a code of its own to the allocation that the budget refused.
  if (const auto reason = budget::exhaustion()) return Error(SQLITE_TOOBIG, *reason);
  Error error(sqlite3_extended_errcode(db), sqlite3_errmsg(db));
  if (int offset = sqlite3_error_offset(db); offset >= 0) error.byteOffset = offset;
  return error;
}

}  // namespace origin
