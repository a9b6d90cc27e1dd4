#include "analysis/query/written_values.h"

#include "analysis/engine/table_column.h"
#include "analysis/rules/type_rules.h"

namespace origin {
namespace {

int indexOfWritten(Table* table, const char* column) {
  const int index = sqlite3ColumnIndex(table, column);
  return index < 0 ? kRowid : index;
}

}  // namespace

void WrittenValues::insert(Table* table, const IdList* columns, const std::vector<Fact>& values) {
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

void WrittenValues::store(Table* table, int index, const Fact& value, bool inserting) {
  if (!IsOrdinaryTable(table)) sources_[index] = graph_.unite(sourcesOf(index), value.sources);
  // Inserting NULL as the rowid asks for a new one.
  const bool assignsItself = inserting && (index == kRowid || index == table->iPKey);
  if (value.parameters.asValue != FlowGraph::kEmpty) {
    // What becomes of a value that is written to a view is up to its trigger.
    const Fact column = IsView(table) ? Fact{typesOfColumn(table, index)} : columns_.factOf(table, index);
    uses_.store(value, column, columns_.publish(column.origin));
  }
  uses_.onNull(value,
               isDeclaredNonNull(table, index) && !assignsItself ? NullUse::kRefused : NullUse::kAllowed);
}

}  // namespace origin
