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
std::optional<Writes::Link> Writes::linkOf(FKey* key) {
  auto* parent = static_cast<Table*>(sqlite3HashFind(&key->pFrom->pSchema->tblHash, key->zTo));
  Index* index = nullptr;
  if (!parent || !IsOrdinaryTable(parent) ||
      sqlite3FkLocateIndex(trace_.resolver.parse(), parent, key, &index, nullptr)) {
    return std::nullopt;
  }
  Link link{key, parent, {}, key->pFrom, {}};
  for (int part = 0; part < key->nCol; part++) {
    link.parentColumns.push_back(index ? index->aiColumn[part] : kRowid);
    link.childColumns.push_back(key->aCol[part].iFrom);
  }
  return link;
}

// Returns whether any key is involved.
bool Writes::checkForeignKeys(const Write& write) {
  Table* table = write.table;
  const auto touches = [&](const std::vector<int>& columns) {
    return write.action != Action::kUpdate || hasAny(write.changed, columns);
  };
  bool isInvolved = false;
  for (FKey* key = sqlite3FkReferences(table); key; key = key->pNextTo) {
    const std::optional<Link> link = linkOf(key);
    if (!link || !touches(link->parentColumns)) continue;
    checkAsParent(write, *link);
    isInvolved = true;
  }
  std::vector<Link> links;
  for (FKey* key = table->u.tab.pFKey; key; key = key->pNextFrom) {
    if (std::optional<Link> link = linkOf(key)) links.push_back(std::move(*link));
  }
  for (const Link& link : links) isInvolved |= touches(link.childColumns);
  // Once SQLite checks any key, it checks those from the table to itself, changed or not.
  for (const Link& link : links) {
    if (touches(link.childColumns) || (isInvolved && link.parent == table)) checkAsChild(write, link);
  }
  return isInvolved;
}

void Writes::checkAsChild(const Write& write, const Link& link) {
  // The old row may have been a violation. A deferred key's count lasts beyond the statement.
  if (write.action != Action::kInsert) {
    readKeyThatMends(link, link.child, link.childColumns);
    readKeyThatMends(link, link.parent, link.parentColumns);
  }
  if (write.action == Action::kDelete || hasAny(write.nulls, link.childColumns)) return;
  mayViolateKey_ = true;
  readKey(link.parent, link.parentColumns);
  for (const int column : link.childColumns) readNew(write, column);
}

void Writes::checkAsParent(const Write& write, const Link& link) {
  if (write.action == Action::kInsert) {
    // The new row may be the parent that some orphans lacked.
    if (!write.isLoneRow || link.key->isDeferred) readKeyThatMends(link, link.child, link.childColumns);
    return;
  }
  readKey(link.parent, link.parentColumns);
  readKey(link.child, link.childColumns);
  const bool onUpdate = write.action == Action::kUpdate;
  const int action = link.key->aAction[onUpdate];
  if (action == OE_None || action == OE_Restrict) {
    mayViolateKey_ = true;
  } else if (keyActions_.emplace(link.key, onUpdate).second) {
    trace_.later([this, link, onUpdate] { addKeyAction(link, onUpdate); });
  }
}

void Writes::addKeyAction(const Link& link, bool onUpdate) {
  const int action = link.key->aAction[onUpdate];
  Table* child = link.child;
  const bool deletes = action == OE_Cascade && !onUpdate;
  Write& write = newWrite(child, deletes ? Action::kDelete : Action::kUpdate, Cause::kForeignKey);
  for (const int column : deletes ? std::vector<int>() : link.childColumns) {
    write.given.add(column);
    write.assignedNames.emplace_back(child->aCol[column].zCnName);
    const Expr* fallback = action == OE_SetDflt ? definitionOf(child, column) : nullptr;
    trace_.found.callsIn(fallback);
    if (action != OE_Cascade && !fallback) write.nulls.add(column);
  }
  settle(write);
  // A trigger can keep the action from a row, and so leave an orphan.
  if (!write.triggers.empty()) mayViolateKey_ = true;
  // So can a type: the check takes the text '1.0' for a child of the number 1, and the action does not.
  for (size_t part = 0; part < link.childColumns.size(); part++) {
    const int parentColumn = link.parentColumns[part];
    mayViolateKey_ |= parentColumn != kRowid && isNumeric(link.parent, parentColumn) &&
                      !isNumeric(child, link.childColumns[part]);
  }
  follow(write, OE_Abort);
}

void Writes::readKey(Table* table, const std::vector<int>& columns) {
  for (const int column : columns) tables_.column(table, column);
}

void Writes::readKeyThatMends(const Link& link, Table* table, const std::vector<int>& columns) {
  if (link.key->isDeferred) return readKey(table, columns);
  keysThatMend_.emplace_back(table, columns);
}

}  // namespace origin::tracing
