#include "analysis/table_column.h"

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

}  // namespace

ColumnMetadata metadataOf(sqlite3* db, const Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  ColumnMetadata metadata;
  metadata.database = db->aDb[sqlite3SchemaToIndex(db, table->pSchema)].zDbSName;
  metadata.table = table->zName;
  metadata.collation = "BINARY";
  if (const char* declared = declaredTypeOf(table, index)) metadata.declaredType = declared;
  if (index == kRowid) {
    metadata.column = nameOfRowid(table);
    metadata.primaryKey = true;
    return metadata;
  }
  Column* column = &table->aCol[index];
  metadata.column = column->zCnName;
  if (const char* collation = sqlite3ColumnColl(column)) metadata.collation = collation;
  metadata.notNull = column->notNull != OE_None;
  metadata.primaryKey = column->colFlags & COLFLAG_PRIMKEY;
  metadata.autoincrement = index == table->iPKey && (table->tabFlags & TF_Autoincrement);
  metadata.isStrictAny = (table->tabFlags & TF_Strict) && column->eCType == COLTYPE_ANY;
  return metadata;
}

const char* declaredTypeOf(const Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  if (index == kRowid) return "INTEGER";
  // Taking HIDDEN out of a virtual table's column type can leave it empty.
  const char* declared = sqlite3ColumnType(&table->aCol[index], nullptr);
  return declared && *declared ? declared : nullptr;
}

bool isDeclaredNonNull(const Table* table, int index) {
  if (index == kRowid || index == table->iPKey) return true;
  // SQLite sets notNull on STRICT and WITHOUT ROWID keys. Nothing holds a virtual table to its declaration.
  return IsOrdinaryTable(table) && table->aCol[index].notNull != OE_None;
}

}  // namespace origin
