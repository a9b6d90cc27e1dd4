#pragma once

#include <list>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "analysis/access/table_reads.h"

namespace origin::tracing {

struct FiredTrigger;

// One way in which rows of one table or view are written: by a statement, an upsert's update, a foreign key's
// action or a REPLACE.
struct Mutation {
  Mutation(Table* table, Action action, Cause cause)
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
  std::vector<Mutation*> firedBy;
  // Each with the policy that the step itself names.
  std::vector<std::pair<Mutation*, int>> steps;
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
  struct Reference {
    const FKey* key;
    Table* parent;
    std::vector<int> parentColumns;
    Table* child;
    std::vector<int> childColumns;
  };

  // write_steps.cpp
  Mutation* addStep(Step& step, QueryReads& query, Cause cause);
  Mutation* addInsert(Step& step, Table* table, QueryReads& query, Cause cause);
  Mutation* addChange(Step& step, Table* table, QueryReads& query, Cause cause);
  std::vector<Mutation*> addUpserts(Step& step, Mutation& insert);
  void give(Mutation& write, int column, int position);
  void giveByName(Mutation& write, const char* name, int position);
  void assign(Mutation& write, const ExprList* assignments);
  void readTransferredRowid(const Mutation& insert);

  // writes.cpp
  Mutation& newMutation(Table* table, Action action, Cause cause) {
    return writes_.emplace_back(table, action, cause);
  }
  bool mayComeBack(const Mutation& write);
  void readRowidsThatCanClash();
  Mutation& settleOnce(Mutation& write);
  void settle(Mutation& write);
  void record(const Mutation& write);
  void follow(Mutation& write, int policy);
  void readOld(const Mutation& write, int column);
  void readNew(const Mutation& write, int column);

  // write_constraints.cpp
  void computeColumns(Mutation& write);
  void checkConstraints(Mutation& write);
  void resolveConflicts(const Mutation& write, int policy);

  // write_triggers.cpp
  std::vector<const Trigger*> triggersOf(const Mutation& write);
  void fire(Mutation& write, const Trigger* trigger);
  void resolveTrigger(FiredTrigger& fired, Table* table);

  // write_foreign_keys.cpp
  std::optional<Reference> referenceOf(FKey* key);
  bool checkForeignKeys(const Mutation& write);
  void checkAsChild(const Mutation& write, const Reference& reference);
  void checkAsParent(const Mutation& write, const Reference& reference);
  void addKeyAction(const Reference& reference, bool onUpdate);
  void readKey(Table* table, const std::vector<int>& columns);
  void readKeyThatMends(const Reference& reference, Table* table, const std::vector<int>& columns);

  // write_virtual.cpp
  void settleVirtual(Mutation& write);
  bool runCommand(const Mutation& insert, const VirtualTable& module);

  Trace& trace_;
  TableReads& tables_;
  std::list<Mutation> writes_;
  std::map<const Trigger*, FiredTrigger> triggers_;
  // All of a mutation that `settle` goes by.
  using Shape =
      std::tuple<const Table*, Action, Cause, ColumnSet, ColumnSet, std::vector<std::string>, bool, bool>;
  std::map<Shape, Mutation*> settled_;
  std::set<std::pair<const FKey*, bool>> keyActions_;
  // SQLite keeps one count of violations, so an INSERT that gives an old orphan its parent can cancel a new
  // orphan. The keys that can only lower the count are read only if something can raise it.
  bool mayViolateKey_ = false;
  std::set<std::pair<Table*, int>> keysThatMend_;
};

}  // namespace origin::tracing
