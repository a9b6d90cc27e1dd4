#include "analysis/query/infer_columns.h"

#include "analysis/engine/schema_access.h"
#include "analysis/engine/search.h"
#include "analysis/engine/table_column.h"
#include "analysis/query/analyzer.h"
#include "analysis/rules/checks.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

// Most CHECKs list no values, and are not worth an analyzer.
bool checksListValues(const Table* table) {
  if (!checksOf(table)) return false;
  const budget::Compile limitForThisTable;
  FlowGraph graph;
  ValueSets sets(graph);
  return !restrictionsOfChecks(table, sets).empty();
}

}  // namespace

void inferColumns(sqlite3* db, Table* table, const Signatures& declared, std::vector<ColumnInfo>& columns) {
  for (int index = 0; index < table->nCol; index++) {
    columns[index].definition.nullable = !isNeverNull(table, index);
  }
  if (!(table->tabFlags & TF_HasGenerated) && !checksListValues(table)) return;
  ScratchParse parse(db);
  const budget::Analysis metered;
  std::vector<bool> isChecked(table->nCol);
  // The walk ends early only when the budget is spent, which the analyzer will then report.
  const bool isCutShort = Search([&](const Expr* expr) {
                            const int index = expr->op != TK_COLUMN     ? kRowid
                                              : expr->iColumn == kRowid ? table->iPKey
                                                                        : expr->iColumn;
                            if (index >= 0) isChecked[index] = true;
                            return false;
                          }).in(const_cast<ExprList*>(checksOf(table)));
  if (isCutShort) isChecked.assign(table->nCol, true);
  Analyzer analyzer(parse.get(), declared);
  for (int index = 0; index < table->nCol; index++) {
    if (!isChecked[index] && !(table->aCol[index].colFlags & COLFLAG_GENERATED)) continue;
    const Fact fact = analyzer.tableColumn(table, index);
    columns[index].definition.nullable = fact.nullable;
    columns[index].definition.values = analyzer.listOf(fact.values);
  }
}

}  // namespace origin
