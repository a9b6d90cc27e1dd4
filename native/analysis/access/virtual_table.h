#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/access/resolver.h"
#include "analysis/rules/full_text_content.h"
#include "analysis/rules/virtual_tables.h"

namespace origin::tracing {

// A virtual table that is connected, and what its columns mean.
struct VirtualTable : OriginModule {
  explicit VirtualTable(Table* table) : OriginModule(moduleOf(table)), table(table) {}

  bool isFullText() const { return kind == kFts3Module || kind == kFts5Module; }
  bool isIndexed(int column) const { return column >= 0 && column < indexableColumns && !unindexed[column]; }
  // The hidden column that has the table's name. MATCH, auxiliary functions and commands go through it.
  bool isHandle(int column) const { return isFullText() && column == indexableColumns; }
  int keyColumn() const { return aliasOfVirtualRowid(table); }
  std::optional<int> languageColumn() const;
  // The columns that hold data, with the key.
  std::vector<int> storedColumns() const;
  void addStoredColumnsTo(ColumnSet& columns) const;
  bool isStored(int column) const;
  std::string contentTable() const { return nameOfContent(*this); }
  // The function that an FTS4 option such as `compress=` names.
  std::optional<std::string> functionNamedBy(std::string_view option) const;

  Table* table;
};

// The virtual table that keeps its data in `table`, if any.
Table* ownerOfShadow(Resolver& resolver, const Table* table);

// Whether triggers, foreign keys or indexes of the user's hang on its shadow tables.
bool hasDependantsOnShadows(Resolver& resolver, Table* owner);

}  // namespace origin::tracing
