#include "analysis/engine/table_column.h"

#include <initializer_list>

namespace origin {
namespace {

// A table may have an ordinary column called "rowid", which must not be mistaken for the real one.
const char* nameOfRowid(const Table* table) {
  for (const char* name : {"rowid", "_rowid_", "oid"}) {
    if (sqlite3ColumnIndex(const_cast<Table*>(table), name) < 0) return name;
  }
  return "rowid";
}

// ADD COLUMN refuses NOT NULL with DEFAULT NULL, but not with -NULL or CAST(NULL AS …). The rows that were
// there before then read as NULL.
bool defaultsToDisguisedNull(const Table* table, Column* column) {
  const Expr* span = sqlite3ColumnExpr(const_cast<Table*>(table), column);
  if (!span || span->op != TK_SPAN) return false;
  const Expr* inner = span->pLeft;
  while (inner->op == TK_UMINUS || inner->op == TK_UPLUS || inner->op == TK_CAST) inner = inner->pLeft;
  return inner != span->pLeft && inner->op == TK_NULL;
}

}  // namespace

ColumnMetadata metadataOf(sqlite3* db, const Table* table, int index) {
  return {db->aDb[sqlite3SchemaToIndex(db, table->pSchema)].zDbSName, table->zName,
          nameOfColumn(table, index), declarationOf(table, index)};
}

const char* nameOfColumn(const Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  return index == kRowid ? nameOfRowid(table) : table->aCol[index].zCnName;
}

Declaration declarationOf(const Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  Declaration declaration;
  declaration.collation = "BINARY";
  if (const char* type = declaredTypeOf(table, index)) declaration.declaredType = type;
  if (index == kRowid) {
    declaration.primaryKey = true;
    return declaration;
  }
  Column* column = &table->aCol[index];
  if (const char* collation = sqlite3ColumnColl(column)) declaration.collation = collation;
  declaration.notNull = column->notNull != OE_None;
  declaration.primaryKey = column->colFlags & COLFLAG_PRIMKEY;
  declaration.autoincrement = index == table->iPKey && (table->tabFlags & TF_Autoincrement);
  declaration.isStrictAny = (table->tabFlags & TF_Strict) && column->eCType == COLTYPE_ANY;
  return declaration;
}

const char* declaredTypeOf(const Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  if (index == kRowid) return "INTEGER";
  // Taking HIDDEN out of a virtual table's column type can leave it empty.
  const char* declared = sqlite3ColumnType(&table->aCol[index], nullptr);
  return declared && (*declared || !IsVirtual(table)) ? declared : nullptr;
}

// sqlite3StorageColumnToTable knows only of the columns that are stored.
int columnInRegister(Table* table, int offset) {
  for (i16 column = 0; column < table->nCol; column++) {
    if (sqlite3TableColumnToStorage(table, column) == offset) return column;
  }
  return kRowid;
}

bool isDeclaredNonNull(const Table* table, int index) {
  if (index == kRowid || index == table->iPKey) return true;
  // SQLite sets notNull on STRICT and WITHOUT ROWID keys. Nothing holds a virtual table to its declaration.
  return IsOrdinaryTable(table) && table->aCol[index].notNull != OE_None;
}

bool isNeverNull(const Table* table, int index) {
  if (index == kRowid || index == table->iPKey) return true;
  return isDeclaredNonNull(table, index) && !defaultsToDisguisedNull(table, &table->aCol[index]);
}

}  // namespace origin
