#include "addon/cursor.h"

#include <utility>

namespace origin {

Cursor::Cursor(Connection& connection, Statement statement)
    : connection_(connection), statement_(std::move(statement)) {
  if (statement_.isReadOnly()) {
    onUnreadRow_ = connection_.step(statement_);
    finished_ = !onUnreadRow_;
    return;
  }
  sqlite3* db = connection_.handle();
  const int64_t totalBefore = sqlite3_total_changes64(db);
  connection_.runWrite(statement_, [this] {
    if (written_.empty() || written_.back().isFull()) written_.emplace_back();
    written_.back().appendRow(statement_, statement_.columnCount());
  });
  // After any other kind of statement, sqlite3_changes64 still reports the last INSERT, UPDATE or DELETE.
  if (sqlite3_total_changes64(db) != totalBefore) changes_ = sqlite3_changes64(db);
  finished_ = true;
}

RowBatch Cursor::fetch(bool oneRow) {
  RowBatch batch;
  if (!written_.empty()) {
    batch = std::move(written_.front());
    written_.pop_front();
    return batch;
  }
  const int columnCount = statement_.columnCount();
  while (!finished_ && !batch.isFull() && !(oneRow && batch.rowCount)) {
    finished_ = !std::exchange(onUnreadRow_, false) && !connection_.step(statement_);
    if (!finished_) batch.appendRow(statement_, columnCount);
  }
  return batch;
}

bool Cursor::wasRecompiled() const {
  return sqlite3_stmt_status(statement_.handle(), SQLITE_STMTSTATUS_REPREPARE, 0) > 0;
}

}  // namespace origin
