// What SQLite computes and checks for each row that is written to an ordinary table.
#include "analysis/access/calls.h"
#include "analysis/access/writes.h"
#include "analysis/rules/checks.h"

namespace origin::tracing {
namespace {

bool changesIndex(const Mutation& write, const Index* index) {
  bool changes = write.action != Action::kUpdate;
  forEachColumnOf(index, [&](int column) { changes |= write.changed.has(column); });
  return changes;
}

// NULL is distinct from everything.
bool hasNullKey(const Mutation& write, const Index* index) {
  for (int key = 0; key < index->nKeyCol; key++) {
    if (index->aiColumn[key] >= 0 && write.nulls.has(index->aiColumn[key])) return true;
  }
  return false;
}

}  // namespace

// Defaults and generated columns.
void Writes::computeColumns(Mutation& write) {
  Table* table = write.table;
  if (write.action == Action::kDelete) return;
  for (int column = 0; column < table->nCol; column++) {
    const Expr* definition = definitionOf(table, column);
    const bool isOmitted =
        write.action == Action::kInsert && !write.given.has(column) && column != table->iPKey;
    if (isOmitted || isGenerated(table, column)) trace_.found.callsIn(definition);
    if (isOmitted && !definition) write.nulls.add(column);
  }
  for (bool grew = write.action == Action::kUpdate && (table->tabFlags & TF_HasGenerated); grew;) {
    grew = false;
    for (int column = 0; column < table->nCol; column++) {
      if (!isGenerated(table, column) || write.changed.has(column)) continue;
      if (usesAny(definitionOf(table, column), write.changed)) grew = write.changed.add(column);
    }
  }
  for (int column = 0; column < table->nCol; column++) {
    if (!isGenerated(table, column) || !write.changed.has(column)) continue;
    forEachColumnIn(definitionOf(table, column), [&](int input) { readNew(write, input); });
  }
}

void Writes::checkConstraints(Mutation& write) {
  Table* table = write.table;
  const bool isDelete = write.action == Action::kDelete;
  const auto readNewRow = [&](const Expr* expr) {
    forEachColumnIn(expr, [&](int column) { readNew(write, column); });
  };
  forEachExpression(isDelete ? nullptr : checksOf(table), [&](const Expr* check) {
    if (write.action == Action::kUpdate && !usesAny(check, write.changed)) return;
    trace_.found.callsIn(check);
    readNewRow(check);
  });

  if (HasRowid(table) && write.given.has(kRowid)) write.conflicts.push_back(nullptr);
  // An INTEGER PRIMARY KEY that is left out is made from the others.
  if (!write.conflicts.empty() || (write.action == Action::kInsert && table->iPKey >= 0))
    tables_.column(table, kRowid);

  for (const Index* index = table->pIndex; index; index = index->pNext) {
    if (index->onError == OE_Replace) write.isLoneRow = false;
  }
  if (table->keyConf == OE_Replace) write.isLoneRow = false;
  const bool involvesForeignKey = checkForeignKeys(write);
  const bool rewritesAllIndexes = involvesForeignKey || write.changesRowKey();
  bool computesOldRow = isDelete && (involvesForeignKey || write.hasReturning || !triggersOf(write).empty());
  for (const Index* index = table->pIndex; index; index = index->pNext) {
    const bool changes = changesIndex(write, index);
    computesOldRow |= isDelete && index->bHasVCol;
    forEachExpressionOf(index, [&](const Expr* expr) {
      if (changes || rewritesAllIndexes) trace_.found.callsIn(expr);
    });
    if (!changes && rewritesAllIndexes && IsUniqueIndex(index)) write.rewritten.push_back(index);
    if (isDelete || !changes) continue;
    if (IsUniqueIndex(index) && !hasNullKey(write, index)) {
      write.conflicts.push_back(index);
      forEachColumnOf(index, [&](int column) { tables_.column(table, column); });
      continue;
    }
    bool fails = false;
    forEachExpressionOf(index, [&](const Expr* expr) {
      fails |= containsNode(expr, [&](const Expr* node) { return mayFail(trace_.db, node); });
    });
    if (fails) forEachExpressionOf(index, readNewRow);
  }
  for (int column = 0; computesOldRow && column < table->nCol; column++) {
    if (isComputedOnRead(table, column)) trace_.found.callsIn(definitionOf(table, column));
  }
}

void Writes::resolveConflicts(Mutation& write, int policy) {
  Table* table = write.table;
  if (write.action == Action::kDelete || IsView(table)) return;
  const auto replaces = [&](int declared) {
    return (policy == OE_Default ? declared : policy) == OE_Replace;
  };
  // REPLACE puts the default in place of a NULL.
  write.given.forEach([&](int column) {
    if (column == kRowid || !table->aCol[column].notNull || !replaces(table->aCol[column].notNull)) return;
    trace_.found.callsIn(definitionOf(table, column));
  });
  for (const Index* index : write.conflicts) {
    if (!replaces(index ? index->onError : table->keyConf)) continue;
    Mutation& deletion = settleOnce(newMutation(table, Action::kDelete, Cause::kReplace));
    write.replacement = &deletion;
    follow(deletion, OE_Replace);
    if (deletion.triggers.empty() && !sqlite3FkReferences(table) && !table->u.tab.pFKey) return;
    // After such a delete the indexes are checked again, and a driver on SQLite 3.53.0 can then take the
    // row's own entry for a conflict.
    for (const Index* again : write.rewritten) {
      if (replaces(again->onError))
        forEachColumnOf(again, [&](int column) { tables_.column(table, column); });
    }
    return;
  }
}

}  // namespace origin::tracing
