#pragma once

#include <set>
#include <string>
#include <vector>

#include "analysis/access/query_reads.h"

namespace origin::tracing {

struct FiredTrigger;

// One way in which rows of one table or view are written: by a statement, an upsert's update, a foreign key's
// action or a REPLACE.
struct Mutation {
  Mutation(Table* table, Action action, Cause cause)
      : table(table), action(action), cause(cause), given(table), nulls(table), changed(table) {}

  bool changesRowKey() const {
    if (HasRowid(table)) return given.has(kRowid);
    bool changes = false;
    forEachColumnOf(sqlite3PrimaryKeyIndex(table), [&](int column) { changes |= changed.has(column); });
    return changes;
  }
  bool setsOffMore() const {
    return !triggers.empty() || !keyActions.empty() || !upserts.empty() || replacement;
  }

  Table* table;
  Action action;
  Cause cause;
  // The columns that are inserted or assigned.
  ColumnSet given;
  // Those that are certain to be NULL in the new row.
  ColumnSet nulls;
  // For an update, `given` and the generated columns that follow from it.
  ColumnSet changed;
  // As the SET clause spells them, which is all that UPDATE OF goes by.
  std::vector<std::string> assignedNames;

  // The SELECT that gives the values, and the position in it of each given column. ON UPDATE CASCADE has no
  // SELECT, and its positions are the parent's columns.
  QueryReads* query = nullptr;
  const Select* rows = nullptr;
  std::vector<std::pair<int, int>> positions;

  // INSERT INTO a SELECT * FROM b can keep the undeclared rowids.
  bool copiesRowids = false;

  // The mutation of the same shape, perhaps this one, for which `changed` and all that follows are filled in.
  Mutation* settled = nullptr;
  // The unique indexes that the new row can conflict on, with no upsert to take over. Null is the rowid.
  std::vector<const Index*> conflicts;
  // The unique indexes whose entries an update writes again, though their values stay the same.
  std::vector<const Index*> rewritten;
  // SQLite skips some foreign key checks for an INSERT that can write only one row.
  bool isLoneRow = false;
  bool hasReturning = false;
  std::vector<FiredTrigger*> triggers;
  std::vector<const Mutation*> keyActions;
  std::vector<const Mutation*> upserts;
  // The deletion of the rows that are in its way.
  const Mutation* replacement = nullptr;
  // For a virtual table, the columns that the module gives a value. A full-text `rebuild` takes them from the
  // content.
  std::vector<int> filled;
  bool rebuilds = false;
  // The conflict policies that it has been followed under, one bit each.
  unsigned policies = 0;
};

// A trigger is resolved once, however many writes fire it.
struct FiredTrigger {
  explicit FiredTrigger(const Trigger* trigger) : trigger(trigger) {}

  const Trigger* trigger;
  bool isResolved = false;
  std::vector<Mutation*> firedBy;
  // Each with the policy that the step itself names.
  std::vector<std::pair<Mutation*, int>> steps;
  // Pairs of whether it is NEW, and the column.
  std::set<std::pair<bool, int>> neededColumns;
};

}  // namespace origin::tracing
