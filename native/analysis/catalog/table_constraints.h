#pragma once

#include "analysis/catalog/ddl_text.h"
#include "analysis/engine/internals.h"

namespace origin {

// Fills in the primary key, foreign keys, indexes and checks of `info`.
void readConstraints(const Table* table, const TableText& text, TableInfo& info);

}  // namespace origin
