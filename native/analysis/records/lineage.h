// What `lineage` finds. lib/types/lineage.ts documents the fields, and lib/wire/lineage.ts reads them in the
// order declared here.
#pragma once

#include <string>

#include "analysis/records/list.h"

namespace origin {

struct SourceColumn {
  std::string database;
  std::string table;
  std::string column;
};

struct TargetColumn {
  std::string column;
  // Places in Lineage::sources.
  List<int> sources;
  List<int> parameters;
};

struct TargetTable {
  std::string database;
  std::string table;
  List<TargetColumn> columns;
};

struct Lineage {
  List<SourceColumn> sources;
  List<TargetTable> targets;
  bool complete = false;
};

}  // namespace origin
