// What every write has in common.
#include "analysis/access/writes.h"

namespace origin::tracing {

const Mutation* Writes::traceStatement(Step& statement) {
  trace_.resolver.begin(statement.with);
  QueryReads& query = tables_.newQuery();
  const Mutation* own = nullptr;
  if (statement.kind == TK_SELECT) {
    if (const Select* select = trace_.resolver.selectOf(statement)) query.needAll(select);
  } else if (statement.kind == TK_CREATE) {
    own = addCreation(statement, query);
  } else if ((own = addStep(statement, query, Cause::kStatement))) {
    follow(*own->settled, statement.onConflict);
  }
  trace_.runTasks();

  for (const auto& [table, column] : keysThatMend_) {
    if (mayViolateKey_) tables_.column(table, column);
  }
  readRowidsThatCanClash();
  if (trace_.found.calls("last_insert_rowid")) {
    for (const Mutation& write : writes_) {
      if (write.action == Action::kInsert && !IsView(write.table) && HasRowid(write.table))
        readNew(write, kRowid);
    }
  }
  trace_.runTasks();
  return own;
}

// Whether its triggers or foreign keys may write to its table again. Any that go on past one step are taken
// to.
bool Writes::mayComeBack(const Mutation& write) {
  for (const FiredTrigger* trigger : write.triggers) {
    for (const auto& step : trigger->steps) {
      Table* next = step.first->table;
      if (sqlite3TriggerList(trace_.resolver.parse(), next) || sqlite3FkReferences(next)) return true;
    }
  }
  return sqlite3FkReferences(write.table);
}

// DELETE FROM t lists the rowids to delete before any trigger runs. If a trigger deletes one of those rows
// and inserts another, that may get the same rowid, and be deleted too. So may the row of an UPDATE or
// REPLACE.
void Writes::readRowidsThatCanClash() {
  std::set<const Table*> deleted, interrupted;
  for (const Mutation& write : writes_) {
    if (write.action == Action::kInsert || !IsOrdinaryTable(write.table) || !HasRowid(write.table)) continue;
    if (write.action == Action::kDelete) deleted.insert(write.table);
    if (mayComeBack(write)) interrupted.insert(write.table);
  }
  for (const Mutation& write : writes_) {
    const bool isTriggersInsert = write.action == Action::kInsert && write.cause == Cause::kTrigger;
    if (isTriggersInsert && deleted.count(write.table) && interrupted.count(write.table))
      readNew(write, kRowid);
  }
}

// What a mutation of an ordinary table sets off does not depend on where its values come from. So a thousand
// triggers that each run `UPDATE t SET n = n - 1` share one, and the keys that refer to t are followed once.
Mutation& Writes::settleOnce(Mutation& write) {
  if (IsOrdinaryTable(write.table)) {
    const Shape shape{write.table, write.action,        write.cause,     write.given,
                      write.nulls, write.assignedNames, write.isLoneRow, write.hasReturning};
    const auto [twin, isNew] = settled_.try_emplace(shape, &write);
    if (!isNew) return *(write.settled = twin->second);
  }
  write.settled = &write;
  settle(write);
  return write;
}

// Finds all that does not depend on the conflict policy.
void Writes::settle(Mutation& write) {
  Table* table = write.table;
  write.changed = write.given;
  if (IsView(table)) {
    trace_.found.view(table);
  } else if (IsVirtual(table)) {
    return settleVirtual(write);
  } else {
    computeColumns(write);
    checkConstraints(write);
    record(write);
  }
  for (const Trigger* trigger : triggersOf(write)) fire(write, trigger);
  if (IsView(table) && write.triggers.empty()) trace_.found.markFaulty();
}

void Writes::record(const Mutation& write) {
  Table* table = write.table;
  Table* owner = tables_.ownerOf(table);
  // UPDATE sqlite_schema or DELETE FROM ft_data can have any effect.
  if (owner || table->tnum == 1) trace_.found.markIncomplete();
  ColumnSet& columns = trace_.found.write(owner ? owner : table, write.action, write.cause);
  if (write.action == Action::kUpdate && owner) {
    tables_.moduleOf(owner).addStoredColumnsTo(columns);
  } else if (write.action == Action::kUpdate) {
    write.changed.forEach([&](int column) { columns.add(column); });
  }

  Table* sequence = table->pSchema->pSeqTab;
  if (write.action != Action::kInsert || !(table->tabFlags & TF_Autoincrement) || !sequence) return;
  for (int column = 0; column < sequence->nCol; column++) tables_.column(sequence, column);
  trace_.found.write(sequence, Action::kInsert, write.cause);
  trace_.found.write(sequence, Action::kUpdate, write.cause).add(sequence->nCol - 1);
}

// The policy in INSERT OR REPLACE overrides those of constraints, and those of the steps of triggers.
void Writes::follow(Mutation& write, int policy) {
  if (write.policies & (1u << policy)) return;
  write.policies |= 1u << policy;
  trace_.later([this, &write, policy] {
    resolveConflicts(write, policy);
    const bool passesItOn = write.action != Action::kDelete || write.cause == Cause::kReplace;
    for (FiredTrigger* trigger : write.triggers) {
      resolveTrigger(*trigger, write.table);
      for (const auto& [step, own] : trigger->steps)
        follow(*step->settled, passesItOn && policy != OE_Default ? policy : own);
    }
  });
}

void Writes::readOld(const Mutation& write, int column) {
  if (!IsView(write.table)) return tables_.column(write.table, column);
  if (column != kRowid) write.query->needResult(write.rows, column);
}

void Writes::readNew(const Mutation& write, int column) {
  if (write.action == Action::kUpdate) {
    if (!write.changed.has(column)) readOld(write, column);
  } else if (column == kRowid && !IsView(write.table)) {
    // A new rowid is one more than the largest so far.
    tables_.column(write.table, kRowid);
  }
}

}  // namespace origin::tracing
