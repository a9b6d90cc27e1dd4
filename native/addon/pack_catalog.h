// lib/wire/tables.ts has the reader for each of these.
#pragma once

#include "addon/packer.h"
#include "analysis/records/table_info.h"

namespace origin {

// `records` lasts for one answer.
void packTable(Packer& out, const TableInfo& table, SharedRecords& records);
void packDatabases(Packer& out, const std::vector<DatabaseInfo>& databases);

}  // namespace origin
