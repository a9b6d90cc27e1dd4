// What `lineage` finds. lib/types/lineage.ts documents the fields, and lib/wire/lineage.ts reads them in the
// order declared here.
#pragma once

#include <string>
#include <vector>

namespace origin {

struct SourceColumn {
  std::string database;
  std::string table;
  std::string column;
};

struct TargetColumn {
  std::string column;
  // Places in Lineage::sources.
  std::vector<int> sources;
  std::vector<int> parameters;
};

struct TargetTable {
  std::string database;
  std::string table;
  std::vector<TargetColumn> columns;
};

struct Lineage {
  std::vector<SourceColumn> sources;
  std::vector<TargetTable> targets;
  bool complete = false;
};

}  // namespace origin
