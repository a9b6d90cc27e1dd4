#pragma once

#include "analysis/records/table_info.h"

struct sqlite3;
struct Table;

namespace origin {

// Fills in what the catalog cannot read from a declaration alone. `columns` has an entry for each of the
// table's.
void inferColumns(sqlite3* db, Table* table, const Signatures& declared, std::vector<ColumnInfo>& columns);

}  // namespace origin
