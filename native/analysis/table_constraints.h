#pragma once

#include "analysis/ddl_text.h"
#include "analysis/internals.h"
#include "analysis/stored_sql.h"

namespace origin {

// Fills in the primary key, foreign keys, indexes and checks of `info`.
void readConstraints(const Table* table, const TableText& text, const StoredSql& stored, TableInfo& info);

}  // namespace origin
