#pragma once

#include <deque>

#include "sqlite/connection.h"
#include "sqlite/row_batch.h"

namespace origin {

// A statement that has started to run.
class Cursor {
 public:
  // Steps to the first row. A write runs to its end, so that it never hangs on a reader of its RETURNING
  // rows.
  Cursor(Connection& connection, Statement statement);

  RowBatch fetch(bool oneRow);
  bool isDone() const { return finished_ && written_.empty(); }

  const Statement& statement() const { return statement_; }
  // SQLite compiles a statement again if it finds that the schema has changed.
  bool wasRecompiled() const;
  int64_t changes() const { return changes_; }

 private:
  Connection& connection_;
  Statement statement_;
  std::deque<RowBatch> written_;
  bool onUnreadRow_ = false;
  bool finished_ = false;
  int64_t changes_ = 0;
};

}  // namespace origin
