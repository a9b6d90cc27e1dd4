#pragma once

#include <sqlite3.h>

#include <memory>
#include <string>
#include <string_view>

namespace origin {

class Statement {
 public:
  // Compiles the first statement of the NUL-terminated `sql`. Empty if that is only space or comments.
  Statement(sqlite3* db, const char* sql);

  explicit operator bool() const { return handle_ != nullptr; }
  sqlite3_stmt* handle() const { return handle_.get(); }
  // The text after the statement. Points into `sql`.
  const char* tail() const { return tail_; }
  int columnCount() const { return sqlite3_column_count(handle()); }
  const char* columnName(int column) const;
  bool isReadOnly() const { return sqlite3_stmt_readonly(handle()); }

  void bindText(int index, std::string_view text);
  // Throws unless `code`, from a call on this statement, is SQLITE_OK.
  void check(int code) const;
  // False once there are no more rows.
  bool step();
  // Valid until the next step. Empty for NULL.
  std::string_view text(int column) const;

 private:
  struct Finalize {
    void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
  };
  std::unique_ptr<sqlite3_stmt, Finalize> handle_;
  const char* tail_ = nullptr;
};

std::string quoteName(std::string_view name);

}  // namespace origin
