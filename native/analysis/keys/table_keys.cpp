#include "analysis/keys/table_keys.h"

#include "analysis/keys/comparisons.h"
#include "analysis/keys/terms.h"

namespace origin::keys {
namespace {

bool usesModule(const Table* table, std::initializer_list<const char*> modules) {
  return IsVirtual(table) && !(table->tabFlags & TF_Eponymous) && isOneOf(table->u.vtab.azArg[0], modules);
}

bool hasLastingRows(const Table* table) {
  return IsOrdinaryTable(table) ||
         usesModule(table, {"fts5", "fts4", "fts3", "rtree", "rtree_i32", "geopoly"});
}

}  // namespace

bool isIntegerId(const Table* table, int index) {
  return index == kRowid ? hasLastingRows(table) : index == aliasOfVirtualRowid(table);
}

bool isStoredInRow(const Table* table, int index) {
  if (IsOrdinaryTable(table) || isIntegerId(table, index)) return true;
  return hasLastingRows(table) && !IsHiddenColumn(&table->aCol[index]);
}

int aliasOfVirtualRowid(const Table* table) {
  if (!IsVirtual(table)) return kRowid;
  if (usesModule(table, {"rtree", "rtree_i32"})) return 0;
  // The last column is the language id.
  return usesModule(table, {"fts4", "fts3"}) ? table->nCol - 2 : kRowid;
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
  // It can find the rows that a partial index leaves out, unless those are the ones with a NULL in the key.
  bool coversEveryKey = true;
  forEachTerm(index->pPartIdxWhere, [&](const Expr* term) {
    coversEveryKey &= term->op == TK_NOTNULL && term->pLeft->op == TK_COLUMN &&
                      std::find(first, last, term->pLeft->iColumn) != last;
  });
  return coversEveryKey;
}

}  // namespace origin::keys
