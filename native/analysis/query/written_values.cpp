#include "analysis/query/written_values.h"

#include <algorithm>

#include "analysis/engine/table_column.h"
#include "analysis/rules/type_rules.h"

namespace origin {
namespace {

int indexOfWritten(Table* table, const char* column) {
  const int index = sqlite3ColumnIndex(table, column);
  return index < 0 ? kRowid : index;
}

}  // namespace

void WrittenValues::insert(Table* table, const IdList* columns, const List<Fact>& values) {
  auto next = values.begin();
  if (columns) {
    for (int index = 0; index < columns->nId && next != values.end(); index++) {
      store(table, indexOfWritten(table, columns->a[index].zName), *next++, true);
    }
    return;
  }
  for (int index = 0; index < table->nCol && next != values.end(); index++) {
    if (!(table->aCol[index].colFlags & COLFLAG_NOINSERT)) store(table, index, *next++, true);
  }
}

void WrittenValues::update(Table* table, const char* column, const Fact& value) {
  store(table, indexOfWritten(table, column), value, false);
}

FlowGraph::Set WrittenValues::sourcesOf(int index) const {
  const auto found = sources_.find(index);
  return found == sources_.end() ? FlowGraph::kEmpty : found->second;
}

JsonFact WrittenValues::jsonOf(int index) const {
  const auto found = json_.find(index);
  return found == json_.end() ? JsonFact{} : found->second;
}

void WrittenValues::store(Table* table, int index, const Fact& value, bool inserting) {
  if (!IsOrdinaryTable(table)) sources_[index] = graph_.unite(sourcesOf(index), value.sources);
  if (value.json.mayNest()) json_[index].forms |= value.json.forms;
  // Inserting NULL as the rowid asks for a new one.
  const bool assignsItself = inserting && (index == kRowid || index == table->iPKey);
  if (value.parameters.asValue != FlowGraph::kEmpty) {
    // What becomes of a value that is written to a view is up to its trigger.
    const Fact column = IsView(table) ? Fact{typesOfColumn(table, index)} : columns_.factOf(table, index);
    uses_.store(value, column, columns_.publish(column.origin));
  }
  if (isDeclaredNonNull(table, index) && !assignsItself) return uses_.onNull(value, NullUse::kRefused);
  if (inserting || !wipesOldValue(table, index, value)) uses_.onNull(value, NullUse::kStored);
}

// SET n = n + ? is meant to adjust the column, not to clear it.
bool WrittenValues::wipesOldValue(Table* table, int index, const Fact& value) {
  if (value.parameters.wipes == FlowGraph::kEmpty || IsView(table)) return false;
  const List<ColumnId> wiped = graph_.members(value.parameters.wipes);
  return std::find(wiped.begin(), wiped.end(), columns_.factOf(table, index).origin) != wiped.end();
}

}  // namespace origin
