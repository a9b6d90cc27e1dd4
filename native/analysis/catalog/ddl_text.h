// The source text that SQLite drops when it loads a schema, cut from DDL that it has already accepted.
#pragma once

#include <sqlite3.h>

#include "analysis/records/table_info.h"

namespace origin {

struct TableText {
  struct Check {
    OptionalText name;
    std::string sql;
    std::optional<size_t> column;
  };
  // PRIMARY KEY or UNIQUE.
  struct Key {
    struct Part {
      std::string column;
      OptionalText collation;
    };
    std::string name;
    bool isPrimary;
    std::vector<Part> parts;
  };

  // All in the order written.
  std::vector<std::pair<size_t, DefaultInfo>> defaultsByColumn;
  std::vector<std::pair<size_t, std::string>> generatedByColumn;
  std::vector<Check> checks;
  std::vector<Key> namedKeys;
  std::vector<OptionalText> foreignKeyNames;
};

struct IndexText {
  // Without ASC or DESC, and the key's own COLLATE clauses.
  std::vector<std::string> keys;
  OptionalText where;
};

// With its literal as a column of that affinity stores it: `INT DEFAULT '7'` stores 7.
DefaultInfo asStored(sqlite3* db, DefaultInfo written, char affinity);

TableText cutTableText(const char* createTable, size_t columnCount);
// `collateCounts` says how many COLLATE clauses apply to the whole of each key.
IndexText cutIndexText(const std::string& createIndex, const std::vector<int>& collateCounts);

}  // namespace origin
