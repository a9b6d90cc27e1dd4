// What a contained script did. lib/types/script-effects.ts documents the fields.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace origin {

struct SchemaChange {
  enum class Action { kCreate, kDrop, kAlter, kRename };
  enum class Type { kTable, kView, kIndex, kTrigger };
  Action action;
  Type type;
  std::string database;
  std::string name;
  std::string table;
};

// In decimal, since a packed number is a double.
struct RowidRange {
  std::string least;
  std::string greatest;
};

struct TouchedTable {
  std::string name;
  bool inserts = false;
  bool deletes = false;
  std::vector<std::string> updates;
  std::optional<RowidRange> rowids;
  std::vector<std::string> children;
};

struct ScriptEffects {
  std::vector<SchemaChange> changes;
  std::vector<TouchedTable> tables;
};

}  // namespace origin
