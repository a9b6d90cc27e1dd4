#pragma once

#include "analysis/catalog/ddl_text.h"
#include "analysis/catalog/stored_sql.h"
#include "analysis/engine/internals.h"

namespace origin {

// Fills in the primary key, foreign keys, indexes and checks of `info`.
void readConstraints(const Table* table, const TableText& text, const StoredSql& stored, TableInfo& info);

}  // namespace origin
