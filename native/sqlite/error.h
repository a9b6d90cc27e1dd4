#pragma once

#include <sqlite3.h>

#include <optional>
#include <stdexcept>
#include <string>

namespace origin {

class Error : public std::runtime_error {
 public:
  Error(std::string code, const std::string& message) : std::runtime_error(message), code(std::move(code)) {}
  // SQLITE_NOMEM becomes SQLITE_TOOBIG if it was the budget that refused the memory.
  Error(int resultCode, const std::string& message, std::optional<size_t> byteOffset = {});

  // The connection's most recent failure.
  static Error last(sqlite3* db);

  std::string code;
  // Into the UTF-8 SQL that the caller gave.
  std::optional<size_t> byteOffset;
};

}  // namespace origin
