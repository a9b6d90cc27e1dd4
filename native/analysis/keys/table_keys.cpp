#include "analysis/keys/table_keys.h"

#include "analysis/rules/comparisons.h"
#include "analysis/rules/conjuncts.h"
#include "analysis/rules/full_text_content.h"
#include "analysis/rules/virtual_tables.h"

namespace origin::keys {
namespace {

bool hasLastingRows(const Table* table) {
  if (IsOrdinaryTable(table)) return true;
  return hasModule(table, {"fts5", "fts4", "fts3", "rtree", "rtree_i32", "geopoly"}) &&
         !(table->tabFlags & TF_Eponymous) && !mayRepeatRowids(table);
}

}  // namespace

bool isIntegerId(const Table* table, int index) {
  return (index == kRowid || index == aliasOfVirtualRowid(table)) && hasLastingRows(table);
}

bool isStoredInRow(const Table* table, int index) {
  if (IsOrdinaryTable(table) || isIntegerId(table, index)) return true;
  return hasLastingRows(table) && !IsHiddenColumn(&table->aCol[index]);
}

const char* collationOfColumn(const Table* table, int index) {
  return index == kRowid ? nullptr : unlessBinary(sqlite3ColumnColl(&table->aCol[index]));
}

bool findsOneRow(const Index* index) {
  if (!IsUniqueIndex(index)) return false;
  const Table* table = index->pTable;
  const i16* const first = index->aiColumn;
  const i16* const last = first + index->nKeyCol;
  for (const i16* column = first; column != last; column++) {
    if (*column == XN_EXPR) return false;
    if (!isAsStrict(collationOfColumn(table, *column), index->azColl[column - first])) return false;
  }
  // `WHERE a = ?` also finds the rows that a partial index leaves out, unless it is `WHERE a IS NOT NULL`.
  bool coversEveryKey = true;
  forEachConjunct(index->pPartIdxWhere, [&](const Expr* term) {
    coversEveryKey &= term->op == TK_NOTNULL && term->pLeft->op == TK_COLUMN &&
                      std::find(first, last, term->pLeft->iColumn) != last;
  });
  return coversEveryKey;
}

}  // namespace origin::keys
