// Results as JSON, in the shapes that binding/packed.ts declares.
#pragma once

#include "addon/json_writer.h"
#include "analysis/table_info.h"
#include "sqlite/observation.h"

namespace origin {

// The fields of one object.
void packMetadata(JsonWriter& json, const ColumnMetadata& metadata);

// Whole values.
void packTable(JsonWriter& json, const TableInfo& table);
void packDatabases(JsonWriter& json, const std::vector<DatabaseInfo>& databases);
void packRawColumns(JsonWriter& json, const Statement& statement);
void packObservation(JsonWriter& json, const Statement& statement, const Observation& observation);

}  // namespace origin
