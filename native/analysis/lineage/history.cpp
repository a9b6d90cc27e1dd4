#include "analysis/lineage/history.h"

#include <algorithm>
#include <numeric>
#include <string_view>

#include "analysis/engine/table_column.h"
#include "analysis/rules/virtual_tables.h"

namespace origin::tracing {
namespace {

void sortAndDeduplicate(List<int>& numbers) {
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

}  // namespace

int canonicalColumn(const Table* table, int column) {
  if (column != kRowid) return column;
  return IsVirtual(table) ? aliasOfVirtualRowid(table) : table->iPKey;
}

int History::idOf(Table* table, int column) {
  column = canonicalColumn(table, column);
  const auto [entry, isNew] = ids_.try_emplace({table, column}, static_cast<int>(columns_.size()));
  if (isNew) columns_.push_back({table, column});
  return entry->second;
}

void History::store(Table* table, int column, const Event& event, FlowGraph::Set value) {
  List<Store>& stores = columns_[idOf(table, column)].stores;
  stores.push_back({&event, value, stores.empty() ? value : graph_.unite(stores.back().soFar, value)});
}

FlowGraph::Set History::read(Table* table, int column, Sight sight) {
  budget::checkStackAndTime();
  const int id = idOf(table, column);
  FlowGraph::Set found = originalOf(id);
  const List<Store>& stores = columns_[id].stores;
  const Time allUntil = sight.except ? sight.exceptFrom : sight.until;
  auto next = std::partition_point(stores.begin(), stores.end(),
                                   [&](const Store& store) { return store.event->stored <= allUntil; });
  if (next != stores.begin()) found = graph_.unite(found, std::prev(next)->soFar);
  for (; next != stores.end() && next->event->stored <= sight.until; ++next) {
    if (next->event != sight.except) found = graph_.unite(found, next->value);
  }
  return found;
}

// A generated column holds its inputs' values too.
FlowGraph::Set History::originalOf(int id) {
  Column& column = columns_[id];
  if (column.original != FlowGraph::kEmpty) return column.original;
  if (!isGenerated(column.table, column.index)) return column.original = graph_.single(id);
  const FlowGraph::Set original = column.original = graph_.placeholder();
  graph_.extend(original, graph_.single(id));
  trace_.later([this, original, table = column.table, index = column.index] {
    forEachColumnIn(definitionOf(table, index),
                    [&](int input) { graph_.extend(original, originalOf(idOf(table, input))); });
  });
  return original;
}

// By database and table, then in the table's order, with an undeclared rowid last.
List<int> History::idsInOrder() const {
  List<int> ids(columns_.size());
  std::iota(ids.begin(), ids.end(), 0);
  const auto nameOf = [&](const Table* table) {
    return std::pair<std::string_view, std::string_view>(databaseOf(trace_.db, table), table->zName);
  };
  std::sort(ids.begin(), ids.end(), [&](int firstId, int secondId) {
    const Column& first = columns_[firstId];
    const Column& second = columns_[secondId];
    if (first.table != second.table) return nameOf(first.table) < nameOf(second.table);
    return static_cast<unsigned>(first.index) < static_cast<unsigned>(second.index);
  });
  return ids;
}

Lineage History::publish() {
  Lineage lineage;
  const List<int> ids = idsInOrder();
  List<int> places(ids.size());
  lineage.sources.reserve(ids.size());
  for (const int id : ids) {
    const auto& [table, index, stores, original] = columns_[id];
    if (original == FlowGraph::kEmpty) continue;
    places[id] = static_cast<int>(lineage.sources.size());
    lineage.sources.push_back({databaseOf(trace_.db, table), table->zName, nameOfColumn(table, index)});
  }
  const Table* previous = nullptr;
  List<int> members;
  for (const int id : ids) {
    const auto& [table, index, stores, original] = columns_[id];
    if (stores.empty()) continue;
    if (std::exchange(previous, table) != table)
      lineage.targets.push_back({databaseOf(trace_.db, table), table->zName, {}});
    TargetColumn& target = lineage.targets.back().columns.emplace_back();
    target.column = nameOfColumn(table, index);
    budget::checkStackAndTime();
    graph_.readMembers(stores.back().soFar, members);
    for (const int member : members) {
      member < 0 ? target.parameters.push_back(kFirstParameter - member)
                 : target.sources.push_back(places[member]);
    }
    sortAndDeduplicate(target.sources);
    sortAndDeduplicate(target.parameters);
  }
  return lineage;
}

}  // namespace origin::tracing
