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

void WrittenValues::store(Table* table, int index, const Fact& value, bool inserting) {
  // Inserting NULL as the rowid asks for a new one.
  const bool assignsItself = inserting && (index == kRowid || index == table->iPKey);
  const bool refusesNull = isDeclaredNonNull(table, index) && !assignsItself;
  uses_.add(value, typesOfColumn(table, index).expected, refusesNull ? NullUse::kRefused : NullUse::kAllowed);
}

}  // namespace origin
