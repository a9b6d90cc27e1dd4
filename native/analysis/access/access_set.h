#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>

#include "analysis/access/columns.h"
#include "analysis/records/access.h"

namespace origin::tracing {

using Action = TableWrite::Action;
using Cause = TableWrite::Cause;

// The answer so far. It points into the schema until `publish` copies the names out.
class AccessSet {
 public:
  // Notes that the table's rows are read, and returns the columns that are.
  ColumnSet& read(const Table* table) { return reads_.try_emplace(table, table).first->second; }
  // Likewise, with the columns that an update changes.
  ColumnSet& write(const Table* table, Action action, Cause cause) {
    return writes_.try_emplace({table, action, cause}, table).first->second;
  }
  void view(const Table* view) { views_.insert(view); }
  void call(const char* function);
  // The calls in an expression from a table's definition.
  void callsIn(const Expr* schemaExpr);
  bool calls(const char* lowerCaseName) const { return functions_.count(lowerCaseName); }
  void markIncomplete() { complete_ = false; }
  // Notes something in the schema that SQLite would refuse to compile.
  void markFaulty() { isFaulty_ = true; }
  // A foreign key with no parent key adds nothing to the answer, but SQLite may refuse the write for it.
  void markBrokenKey() { hasBrokenKey_ = true; }
  bool mayNotCompile() const { return isFaulty_ || hasBrokenKey_; }
  bool isComplete() const { return complete_ && !isFaulty_; }

  Access publish(sqlite3* db) const;

 private:
  std::map<const Table*, ColumnSet> reads_;
  std::map<std::tuple<const Table*, Action, Cause>, ColumnSet> writes_;
  std::set<const Table*> views_;
  std::set<std::string, std::less<>> functions_;
  bool complete_ = true;
  bool isFaulty_ = false;
  bool hasBrokenKey_ = false;
};

}  // namespace origin::tracing
