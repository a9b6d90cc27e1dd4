#pragma once

#include "analysis/engine/internals.h"
#include "analysis/records/descriptor.h"

namespace origin {

// What sqlite3_table_column_metadata says, read from the schema directly. That call cannot be made during a
// compile, and fails for table-valued functions.
ColumnMetadata metadataOf(sqlite3* db, const Table* table, int index);

// A rowid goes by its alias, or else by the first of its own names that no column has taken.
const char* nameOfColumn(const Table* table, int index);
Declaration declarationOf(const Table* table, int index);

const char* declaredTypeOf(const Table* table, int index);

// The column at an offset among the registers of a row that is being written, where virtual columns come
// last.
int columnInRegister(Table* table, int offset);

// By its declaration alone.
bool isDeclaredNonNull(const Table* table, int index);
// What is read, which can differ from what may be written.
bool isNeverNull(const Table* table, int index);

}  // namespace origin
