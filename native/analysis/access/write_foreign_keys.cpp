// Foreign keys: what checking them reads, and what their actions write.
#include <algorithm>

#include "analysis/access/writes.h"

namespace origin::tracing {
namespace {

bool hasAny(const ColumnSet& set, const std::vector<int>& columns) {
  return std::any_of(columns.begin(), columns.end(), [&](int column) { return set.has(column); });
}

bool isNumeric(const Table* table, int column) {
  return sqlite3IsNumericAffinity(table->aCol[column].affinity);
}

}  // namespace

// Nothing for a key that matches no unique key of a table. With such a key, a write compiles only where
// foreign keys are off.
std::optional<Writes::Reference> Writes::referenceOf(FKey* key) {
  auto* parent = static_cast<Table*>(sqlite3HashFind(&key->pFrom->pSchema->tblHash, key->zTo));
  Index* index = nullptr;
  Parse* parse = trace_.resolver.parse();
  // So that a mismatched key is no error. Not for longer: sqlite3TriggerList asserts that this is off.
  parse->disableTriggers = 1;
  const bool isBroken =
      !parent || !IsOrdinaryTable(parent) || sqlite3FkLocateIndex(parse, parent, key, &index, nullptr);
  parse->disableTriggers = 0;
  if (isBroken) {
    trace_.found.markBrokenKey();
    return std::nullopt;
  }
  Reference reference{key, parent, {}, key->pFrom, {}};
  for (int part = 0; part < key->nCol; part++) {
    // REFERENCES p(b, a) can match an index on (a, b).
    const char* name = key->aCol[part].zCol;
    const int indexed = index ? index->aiColumn[part] : kRowid;
    reference.parentColumns.push_back(index && name ? sqlite3ColumnIndex(parent, name) : indexed);
    reference.childColumns.push_back(key->aCol[part].iFrom);
  }
  return reference;
}

// Returns whether any key is involved.
bool Writes::checkForeignKeys(Mutation& write) {
  Table* table = write.table;
  const auto touches = [&](const std::vector<int>& columns) {
    return write.action != Action::kUpdate || hasAny(write.changed, columns);
  };
  bool isInvolved = false;
  for (FKey* key = sqlite3FkReferences(table); key; key = key->pNextTo) {
    const std::optional<Reference> reference = referenceOf(key);
    if (!reference || !touches(reference->parentColumns)) continue;
    checkAsParent(write, *reference);
    isInvolved = true;
  }
  std::vector<Reference> references;
  for (FKey* key = table->u.tab.pFKey; key; key = key->pNextFrom) {
    if (std::optional<Reference> reference = referenceOf(key)) references.push_back(std::move(*reference));
  }
  for (const Reference& reference : references) isInvolved |= touches(reference.childColumns);
  // Once SQLite checks any key, it checks those from the table to itself, changed or not.
  for (const Reference& reference : references) {
    if (touches(reference.childColumns) || (isInvolved && reference.parent == table))
      checkAsChild(write, reference);
  }
  return isInvolved;
}

void Writes::checkAsChild(const Mutation& write, const Reference& reference) {
  // The old row may have been a violation. A deferred key's count lasts beyond the statement.
  if (write.action != Action::kInsert) {
    readKeyThatMends(reference, reference.child, reference.childColumns);
    readKeyThatMends(reference, reference.parent, reference.parentColumns);
  }
  if (write.action == Action::kDelete || hasAny(write.nulls, reference.childColumns)) return;
  mayViolateKey_ = true;
  readKey(reference.parent, reference.parentColumns);
  for (const int column : reference.childColumns) readNew(write, column);
}

void Writes::checkAsParent(Mutation& write, const Reference& reference) {
  if (write.action == Action::kInsert) {
    // The new row may be the parent that some orphans lacked.
    if (!write.isLoneRow || reference.key->isDeferred)
      readKeyThatMends(reference, reference.child, reference.childColumns);
    return;
  }
  readKey(reference.parent, reference.parentColumns);
  readKey(reference.child, reference.childColumns);
  const bool onUpdate = write.action == Action::kUpdate;
  const int action = reference.key->aAction[onUpdate];
  if (action == OE_None || action == OE_Restrict) {
    mayViolateKey_ = true;
    return;
  }
  Mutation*& keyAction = keyActions_[{reference.key, onUpdate}];
  if (!keyAction) {
    const bool deletes = action == OE_Cascade && !onUpdate;
    keyAction =
        &newMutation(reference.child, deletes ? Action::kDelete : Action::kUpdate, Cause::kForeignKey);
    trace_.later([this, keyAction, reference, onUpdate] { addKeyAction(*keyAction, reference, onUpdate); });
  }
  write.keyActions.push_back(keyAction);
}

void Writes::addKeyAction(Mutation& write, const Reference& reference, bool onUpdate) {
  const int action = reference.key->aAction[onUpdate];
  Table* child = reference.child;
  for (size_t part = 0; write.action == Action::kUpdate && part < reference.childColumns.size(); part++) {
    const int column = reference.childColumns[part];
    write.given.add(column);
    if (action == OE_Cascade) write.positions.emplace_back(column, reference.parentColumns[part]);
    write.assignedNames.emplace_back(child->aCol[column].zCnName);
    const Expr* fallback = action == OE_SetDflt ? definitionOf(child, column) : nullptr;
    trace_.found.callsIn(fallback);
    if (action != OE_Cascade && !fallback) write.nulls.add(column);
  }
  Mutation& settled = settleOnce(write);
  // A trigger can skip a row with RAISE(IGNORE), and so leave an orphan.
  if (!settled.triggers.empty()) mayViolateKey_ = true;
  // So can a type: the check takes the text '1.0' for a child of the number 1, and the action does not.
  for (size_t part = 0; part < reference.childColumns.size(); part++) {
    const int parentColumn = reference.parentColumns[part];
    mayViolateKey_ |= parentColumn != kRowid && isNumeric(reference.parent, parentColumn) &&
                      !isNumeric(child, reference.childColumns[part]);
  }
  follow(settled, OE_Abort);
}

void Writes::readKey(Table* table, const std::vector<int>& columns) {
  for (const int column : columns) tables_.column(table, column);
}

void Writes::readKeyThatMends(const Reference& reference, Table* table, const std::vector<int>& columns) {
  if (reference.key->isDeferred) return readKey(table, columns);
  for (const int column : columns) keysThatMend_.emplace(table, column);
}

}  // namespace origin::tracing
