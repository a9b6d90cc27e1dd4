#pragma once

#include <list>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "analysis/access/mutation.h"
#include "analysis/access/table_reads.h"

namespace origin::tracing {

// Follows a statement through all that its writes set off, as if foreign keys and recursive triggers were on.
class Writes {
 public:
  Writes(Trace& trace, TableReads& tables) : trace_(trace), tables_(tables) {}

  // Does the whole analysis. Returns the statement's own write, if it has one.
  const Mutation* traceStatement(Step& statement);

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
  Mutation* addCreation(Step& step, QueryReads& query);
  Mutation* addChange(Step& step, Table* table, QueryReads& query, Cause cause);
  std::vector<Mutation*> addUpserts(Step& step, Mutation& insert);
  void give(Mutation& write, int column, int position);
  void giveByName(Mutation& write, const char* name, int position);
  void assign(Mutation& write, const ExprList* assignments);
  void readTransferredRowid(Mutation& insert);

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
  void resolveConflicts(Mutation& write, int policy);

  // write_triggers.cpp
  std::vector<const Trigger*> triggersOf(const Mutation& write);
  void fire(Mutation& write, const Trigger* trigger);
  void resolveTrigger(FiredTrigger& fired, Table* table);

  // write_foreign_keys.cpp
  std::optional<Reference> referenceOf(FKey* key);
  bool checkForeignKeys(Mutation& write);
  void checkAsChild(const Mutation& write, const Reference& reference);
  void checkAsParent(Mutation& write, const Reference& reference);
  void addKeyAction(Mutation& write, const Reference& reference, bool onUpdate);
  void readKey(Table* table, const std::vector<int>& columns);
  void readKeyThatMends(const Reference& reference, Table* table, const std::vector<int>& columns);

  // write_virtual.cpp
  void settleVirtual(Mutation& write);
  bool runCommand(Mutation& insert, const VirtualTable& module);

  Trace& trace_;
  TableReads& tables_;
  std::list<Mutation> writes_;
  std::map<const Trigger*, FiredTrigger> triggers_;
  // All of a mutation that `settle` goes by.
  using Shape =
      std::tuple<const Table*, Action, Cause, ColumnSet, ColumnSet, std::vector<std::string>, bool, bool>;
  std::map<Shape, Mutation*> settled_;
  std::map<std::pair<const FKey*, bool>, Mutation*> keyActions_;
  // SQLite keeps one count of violations, so an INSERT that gives an old orphan its parent can cancel a new
  // orphan. The keys that can only lower the count are read only if something can raise it.
  bool mayViolateKey_ = false;
  std::set<std::pair<Table*, int>> keysThatMend_;
};

}  // namespace origin::tracing
