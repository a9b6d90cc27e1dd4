#include "sqlite/statement.h"

#include "sqlite/budget.h"
#include "sqlite/error.h"

namespace origin {

Statement::Statement(sqlite3* db, const char* sql) {
  const budget::Compile budget;
  sqlite3_stmt* statement = nullptr;
  const int code = sqlite3_prepare_v3(db, sql, -1, 0, &statement, &tail_);
  handle_.reset(statement);
  if (code != SQLITE_OK) throw Error::last(db);
}

const char* Statement::columnName(int column) const {
  const char* name = sqlite3_column_name(handle(), column);
  if (!name) throw std::bad_alloc();
  return name;
}

void Statement::bindText(int index, std::string_view text) {
  check(sqlite3_bind_text64(handle(), index, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::check(int code) const {
  if (code != SQLITE_OK) throw Error::last(sqlite3_db_handle(handle()));
}

bool Statement::step() {
  const int code = sqlite3_step(handle());
  if (code == SQLITE_ROW) return true;
  if (code == SQLITE_DONE) return false;
  Error error = Error::last(sqlite3_db_handle(handle()));
  // It can only be left over from SQL that SQLite itself compiled along the way.
  error.byteOffset.reset();
  // A busy statement would otherwise stay active, and hold its locks.
  sqlite3_reset(handle());
  throw error;
}

std::string_view Statement::text(int column) const {
  const auto* characters = reinterpret_cast<const char*>(sqlite3_column_text(handle(), column));
  if (!characters) {
    if (sqlite3_errcode(sqlite3_db_handle(handle())) == SQLITE_NOMEM) check(SQLITE_NOMEM);
    return "";
  }
  return {characters, static_cast<size_t>(sqlite3_column_bytes(handle(), column))};
}

std::string quoteName(std::string_view name) {
  std::string quoted = "\"";
  for (const char character : name) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

}  // namespace origin
