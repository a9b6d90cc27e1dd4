#pragma once

#include <list>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "analysis/access/table_reads.h"

namespace origin::tracing {

struct FiredTrigger;

// One way in which rows of one table or view are written: by a statement, an upsert's update, a foreign key's
// action or a REPLACE.
struct Write {
  Write(Table* table, Action action, Cause cause)
      : table(table), action(action), cause(cause), given(table), nulls(table), changed(table) {}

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

  // The SELECT that gives the values, and the position in it of each given column.
  QueryReads* query = nullptr;
  const Select* rows = nullptr;
  std::vector<std::pair<int, int>> positions;

  // The unique indexes that the new row can conflict on, with no upsert to take over. Null is the rowid.
  std::vector<const Index*> conflicts;
  // The unique indexes whose entries an update writes again, though their values stay the same.
  std::vector<const Index*> rewritten;
  // SQLite skips some foreign key checks for an INSERT that can write only one row.
  bool isLoneRow = false;
  bool hasReturning = false;
  std::vector<FiredTrigger*> triggers;
  // The conflict policies that it has been followed under, one bit each.
  unsigned policies = 0;
};

// A trigger is resolved once, however many writes fire it.
struct FiredTrigger {
  explicit FiredTrigger(const Trigger* trigger) : trigger(trigger) {}

  const Trigger* trigger;
  bool isResolved = false;
  std::vector<Write*> firedBy;
  // Each with the policy that the step itself names.
  std::vector<std::pair<Write*, int>> steps;
  // Pairs of whether it is NEW, and the column.
  std::set<std::pair<bool, int>> neededColumns;
};

// Follows a statement through all that its writes set off, as if foreign keys and recursive triggers were on.
class Writes {
 public:
  Writes(Trace& trace, TableReads& tables) : trace_(trace), tables_(tables) {}

  // Does the whole analysis.
  void traceStatement(Step& statement);

 private:
  // A foreign key, with its columns on each side.
  struct Link {
    const FKey* key;
    Table* parent;
    std::vector<int> parentColumns;
    Table* child;
    std::vector<int> childColumns;
  };

  // write_steps.cpp
  Write* addStep(Step& step, QueryReads& query, Cause cause);
  Write* addInsert(Step& step, Table* table, QueryReads& query, Cause cause);
  Write* addChange(Step& step, Table* table, QueryReads& query, Cause cause);
  std::vector<Write*> addUpserts(Step& step, Write& insert);
  void give(Write& write, int column, int position);
  void giveByName(Write& write, const char* name, int position);
  void assign(Write& write, const ExprList* assignments);
  void readTransferredRowid(const Write& insert);

  // writes.cpp
  Write& newWrite(Table* table, Action action, Cause cause) {
    return writes_.emplace_back(table, action, cause);
  }
  bool mayComeBack(const Write& write);
  void readRowidsThatCanClash();
  void settle(Write& write);
  void record(const Write& write);
  void follow(Write& write, int policy);
  void readOld(const Write& write, int column);
  void readNew(const Write& write, int column);

  // write_constraints.cpp
  void computeColumns(Write& write);
  void checkConstraints(Write& write);
  void resolveConflicts(const Write& write, int policy);

  // write_triggers.cpp
  std::vector<const Trigger*> triggersOf(const Write& write);
  void fire(Write& write, const Trigger* trigger);
  void resolveTrigger(FiredTrigger& fired, Table* table);

  // write_foreign_keys.cpp
  std::optional<Link> linkOf(FKey* key);
  bool checkForeignKeys(const Write& write);
  void checkAsChild(const Write& write, const Link& link);
  void checkAsParent(const Write& write, const Link& link);
  void addKeyAction(const Link& link, bool onUpdate);
  void readKey(Table* table, const std::vector<int>& columns);
  void readKeyThatMends(const Link& link, Table* table, const std::vector<int>& columns);

  // write_virtual.cpp
  void settleVirtual(Write& write);
  bool runCommand(const Write& insert, const VirtualTable& module);

  Trace& trace_;
  TableReads& tables_;
  std::list<Write> writes_;
  std::map<const Trigger*, FiredTrigger> triggers_;
  std::set<std::pair<const FKey*, bool>> keyActions_;
  std::map<const Table*, Write*> replacements_;
  // SQLite counts foreign key violations up and down. The look-ups that can only count down matter just if
  // something can count up.
  bool mayViolateKey_ = false;
  std::vector<std::pair<Table*, std::vector<int>>> keysThatMend_;
};

}  // namespace origin::tracing
