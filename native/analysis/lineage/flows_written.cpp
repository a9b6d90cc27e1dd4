// The old and new rows of each mutation, and what it stores.
#include <algorithm>

#include "analysis/lineage/flows.h"

namespace origin::tracing {

Flows::Flows(const Traced& traced, const Timeline& timeline, const Signatures& declared)
    : trace_(traced.trace),
      tables_(traced.tables),
      timeline_(timeline),
      analyzer_(trace_.resolver.parse(), declared),
      graph_(analyzer_.graph()),
      history_(trace_, graph_),
      values_(timeline.events().size()) {
  for (const auto& [list, position, number] : traced.parameters) {
    Set& listed = listed_[{list, position}];
    listed = graph_.unite(listed, history_.parameter(number));
  }
  List<const Event*> inOrder;
  for (const Event& event : timeline.events()) {
    inOrder.push_back(&event);
    const Mutation& write = *event.write.settled;
    if (write.action == Action::kDelete) deletedFrom_.insert(write.table);
    if (write.action == Action::kUpdate && IsOrdinaryTable(write.table) && write.changesRowKey())
      rekeyings_[write.table].push_back(&event);
  }
  std::sort(inOrder.begin(), inOrder.end(),
            [](const Event* first, const Event* second) { return first->stored < second->stored; });
  for (const Event* event : inOrder) addStores(*event);
  for (const Event* event : inOrder) analyse(*event);
  trace_.runTasks();
}

void Flows::addStores(const Event& event) {
  const Mutation& write = event.write;
  const Mutation& settled = *write.settled;
  Table* table = write.table;
  if (write.action == Action::kDelete || IsView(table)) return;
  const auto store = [&](int column) { history_.store(table, column, event, valueOf(event, kNew, column)); };
  if (IsVirtual(table)) {
    for (const int column : settled.filled) {
      const bool isShown = column != kRowid && !IsHiddenColumn(&table->aCol[column]);
      if (isShown || settled.changed.has(column)) store(column);
    }
    if (!settled.rebuilds || !tables_.contentOf(table)) return;
    for (const int column : tables_.moduleOf(table).storedColumns())
      history_.store(table, column, event, contentOf(table, column));
    return;
  }
  if (write.action == Action::kUpdate) return settled.changed.forEach(store);

  for (int column = 0; column < table->nCol; column++) store(column);
  if (table->iPKey < 0 && (write.given.has(kRowid) || write.copiesRowids)) store(kRowid);
  Table* sequence = table->tabFlags & TF_Autoincrement ? table->pSchema->pSeqTab : nullptr;
  for (int column = 0; sequence && column < sequence->nCol; column++)
    history_.store(sequence, column, event, column == 0 ? FlowGraph::kEmpty : valueOf(event, kNew, kRowid));
}

Flows::Set Flows::valueOf(const Event& event, Row row, int column) {
  const Table* table = event.write.table;
  column = canonicalColumn(table, column);
  List<Set>& columns = values_[event.index].rows[row];
  columns.resize(table->nCol + 1);
  Set& value = columns.at(column + 1);
  if (value != FlowGraph::kEmpty) return value;
  value = graph_.placeholder();
  pending_.push_back({&event, row, column, value});
  trace_.later([this] { findPendingValue(); });
  return value;
}

void Flows::findPendingValue() {
  const auto [event, row, column, placeholder] = pending_.back();
  pending_.pop_back();
  graph_.extend(placeholder, row == kNew ? newValue(*event, column) : oldValue(*event, column));
}

Flows::Set Flows::oldValue(const Event& event, int column) {
  Table* table = event.write.table;
  if (!IsView(table)) return read(table, column, sightOfOwnRow(event));
  return column == kRowid ? FlowGraph::kEmpty : values_[event.index].results.at(column);
}

// A default is a constant, and so is a rowid that SQLite picks.
Flows::Set Flows::newValue(const Event& event, int column) {
  const Mutation& write = event.write;
  if (write.action == Action::kUpdate && !write.settled->changed.has(column))
    return valueOf(event, kOld, column);
  if (column == kRowid && write.copiesRowids) {
    const SrcItem& source = write.rows->pSrc->a[0];
    return read(source.pSTab, kRowid, sightOf(event, source));
  }
  if (!isGenerated(write.table, column)) return givenValue(event, column);
  Set inputs = FlowGraph::kEmpty;
  forEachColumnIn(definitionOf(write.table, column),
                  [&](int input) { inputs = graph_.unite(inputs, valueOf(event, kNew, input)); });
  return inputs;
}

Flows::Set Flows::givenValue(const Event& event, int column) {
  const Mutation& write = event.write;
  // In SET a = x, a = y the last one counts. A virtual table chooses between the names of its rowid.
  const bool keepsLast = write.action == Action::kUpdate && write.rows && !IsVirtual(write.table);
  Set value = FlowGraph::kEmpty;
  for (const auto& [given, position] : write.positions) {
    if (canonicalColumn(write.table, given) != column) continue;
    if (write.rows) {
      value = graph_.unite(keepsLast ? FlowGraph::kEmpty : value, values_[event.index].results.at(position));
      continue;
    }
    for (const Mutation* parent : timeline_.causesOf(&write))
      value = graph_.unite(value, sharedValue(parent, kNew, position));
  }
  return value;
}

Flows::Set Flows::sharedValue(const Mutation* settled, Row row, int column) {
  Set& value = shared_[{settled, row, column}];
  if (value != FlowGraph::kEmpty) return value;
  for (const Event* event : timeline_.eventsOf(settled))
    value = graph_.unite(value, valueOf(*event, row, column));
  return value;
}

Flows::Set Flows::triggerValue(const FiredTrigger* trigger, Row row, int column) {
  Set& value = shared_[{trigger, row, column}];
  if (value != FlowGraph::kEmpty) return value;
  for (const Mutation* cause : timeline_.causesOf(trigger))
    value = graph_.unite(value, sharedValue(cause, row, column));
  return value;
}

}  // namespace origin::tracing
