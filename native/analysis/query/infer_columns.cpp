#include "analysis/query/infer_columns.h"

#include "analysis/engine/schema_access.h"
#include "analysis/engine/table_column.h"
#include "analysis/query/analyzer.h"
#include "analysis/rules/checks.h"

namespace origin {

void inferColumns(sqlite3* db, Table* table, const Signatures& declared, std::vector<ColumnInfo>& columns) {
  for (int index = 0; index < table->nCol; index++) {
    columns[index].definition.nullable = !isNeverNull(table, index);
  }
  if (!(table->tabFlags & TF_HasGenerated) && !checksOf(table)) return;
  ScratchParse parse(db);
  Analyzer analyzer(parse.get(), declared);
  for (int index = 0; index < table->nCol; index++) {
    const Fact fact = analyzer.tableColumn(table, index);
    columns[index].definition.nullable = fact.nullable;
    columns[index].definition.values = analyzer.listOf(fact.values);
  }
}

}  // namespace origin
