// What enters each mutation's SELECT, and which of the statement's own writes it can see there.
#include <algorithm>
#include <limits>

#include "analysis/engine/table_column.h"
#include "analysis/lineage/flows.h"

namespace origin::tracing {
namespace {

// As in SET a = (SELECT max(b) FROM t), which SQLite computes for the first row and keeps.
bool isComputedOnce(const Expr* value) {
  if (value->op == TK_SELECT_COLUMN) value = value->pLeft;
  return value->op == TK_SELECT && !ExprHasProperty(value, EP_VarSelect);
}

}  // namespace

void Flows::analyse(const Event& event) {
  const Mutation& write = event.write;
  if (!write.rows || (write.action == Action::kDelete && !IsView(write.table))) return;
  rereadCursors_.clear();
  // With a FROM, an UPDATE computes all its values before it stores any.
  if (write.action == Action::kUpdate && !event.isOneRow && write.rows->pSrc->nSrc == 1) {
    forEachExpression(write.rows->pEList, [&](const Expr* value) {
      if (isComputedOnce(value)) return;
      containsNode(value, [&](const Expr* node) {
        if (node->op == TK_COLUMN) rereadCursors_.insert(node->iTable);
        return false;
      });
    });
  }
  const ScopedValue current(current_, &event);
  values_[event.index].results = analyzer_.sourcesOf(write.rows, *this);
}

Flows::Set Flows::ofColumn(const SrcItem& item, int index) {
  if (item.fg.viaCoroutine) return listed_[{item.u4.pSubq->regReturn, index}];
  return read(item.pSTab, index,
              current_ ? sightOf(*current_, item) : Sight{std::numeric_limits<Time>::max()});
}

Flows::Set Flows::ofNode(const Expr* node) {
  if (!current_) return FlowGraph::kEmpty;
  switch (node->op) {
    case TK_VARIABLE: return history_.parameter(node->iColumn);
    case TK_TRIGGER: return triggerValue(current_->trigger, node->iTable ? kNew : kOld, node->iColumn);
    // excluded.name
    case TK_REGISTER:
      return valueOf(*current_->insert, kNew, columnInRegister(current_->write.table, node->iTable));
    case TK_FUNCTION:
      return sameName(node->u.zToken, "last_insert_rowid") ? lastRowid(*current_) : FlowGraph::kEmpty;
    default: return FlowGraph::kEmpty;
  }
}

Sight Flows::sightOf(const Event& event, const SrcItem& item) const {
  const Mutation& write = event.write;
  const Time before = timeline_.horizonOf(event.start);
  if (event.isOneRow) return {before};
  const SrcList* from = write.rows->pSrc;
  if (write.action == Action::kUpdate && from->nSrc == 1 && &item == from->a) return sightOfOwnRow(event);
  // An INSERT puts its rows aside first if it has triggers or reads its own table. Otherwise it takes them
  // one by one, while an upsert or a REPLACE may set off other writes.
  const bool isReread = write.action == Action::kInsert
                            ? write.settled->triggers.empty() && item.pSTab != write.table
                            : rereadCursors_.count(item.iCursor);
  return {isReread ? std::max(before, event.end) : before};
}

// UPDATE OR REPLACE t SET id = id + 1 moves row 1 to 2, and then comes to it again.
Sight Flows::sightOfOwnRow(const Event& event) const {
  const Time before = timeline_.horizonOf(event.start);
  const Time until = std::max(before, event.isOneRow ? event.stored : event.end);
  const auto rekeyings = rekeyings_.find(event.write.table);
  const bool mayComeAgain =
      !event.isOneRow && rekeyings != rekeyings_.end() &&
      (rekeyings->second != List<const Event*>{&event} || deletedFrom_.count(event.write.table));
  return {until, mayComeAgain ? nullptr : &event, before};
}

// With the columns whose values this one shows under its own name.
Flows::Set Flows::read(Table* table, int column, Sight sight) {
  Set found = history_.read(table, column, sight);
  if (Table* owner = tables_.ownerOf(table)) return graph_.unite(found, readAll(owner, true, sight));
  if (!IsVirtual(table)) return found;
  const VirtualTable& module = tables_.moduleOf(table);
  if (module.kind == kVocabularyModule) {
    Table* text = tables_.textOf(module);
    return text ? graph_.unite(found, readAll(text, module.listsRowids, sight)) : found;
  }
  column = canonicalColumn(table, column);
  if (!module.isStored(column)) return graph_.unite(found, readAll(table, false, sight));
  return tables_.contentOf(table) ? graph_.unite(found, contentOf(table, column)) : found;
}

Flows::Set Flows::readAll(Table* table, bool withKey, Sight sight) {
  const VirtualTable& module = tables_.moduleOf(table);
  Set found = FlowGraph::kEmpty;
  for (const int column : module.storedColumns()) {
    if (withKey || column != module.keyColumn()) found = graph_.unite(found, read(table, column, sight));
  }
  return found;
}

Flows::Set Flows::contentOf(Table* table, int column) {
  if (const auto known = shared_.find({table, kOld, column}); known != shared_.end()) return known->second;
  const std::vector<int> stored = tables_.moduleOf(table).storedColumns();
  for (const int each : stored) shared_[{table, kOld, each}] = graph_.placeholder();
  // Later, since the analyzer may be in the middle of another SELECT.
  trace_.later([this, table, stored] {
    const List<Set> results = analyzer_.sourcesOf(tables_.contentOf(table), *this);
    for (size_t position = 0; position < stored.size(); position++)
      graph_.extend(shared_.at({table, kOld, stored[position]}), results.at(position));
  });
  return shared_.at({table, kOld, column});
}

Flows::Set Flows::lastRowid(const Event& event) {
  const Time until = std::max(timeline_.horizonOf(event.start), event.isOneRow ? 0 : event.end);
  Set rowids = FlowGraph::kEmpty;
  for (const Event& each : timeline_.events()) {
    const Table* table = each.write.table;
    if (each.write.action == Action::kInsert && each.stored <= until && !IsView(table) && HasRowid(table))
      rowids = graph_.unite(rowids, valueOf(each, kNew, kRowid));
  }
  return rowids;
}

}  // namespace origin::tracing
