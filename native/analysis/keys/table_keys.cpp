#include "analysis/keys/table_keys.h"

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

}  // namespace origin::keys
