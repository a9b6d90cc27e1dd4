#pragma once

#include <algorithm>
#include <functional>
#include <map>

#include "analysis/engine/internals.h"
#include "analysis/rules/fact.h"
#include "analysis/rules/restrictions.h"

namespace origin {

// The table columns that a statement mentions. Each is worked out once, and facts name it by a ColumnId.
class TableColumns {
 public:
  // Gives the fact of a generated column's expression, over a row of its table.
  using Generator = std::function<Fact(Table*, const Expr*)>;

  TableColumns(sqlite3* db, FlowGraph& graph, ValueSets& sets, Generator generator)
      : db_(db), graph_(graph), sets_(sets), generator_(std::move(generator)) {}

  Fact factOf(Table* table, int index);
  bool isOfOrdinaryTable(ColumnId column) const {
    return column != kNoColumn && IsOrdinaryTable(entries_[column].table);
  }
  bool haveSameDeclaredType(ColumnId first, ColumnId second) const;
  // Over the tables whose columns have been mentioned so far.
  template <typename Test>
  bool anyTable(Test test) const {
    return std::any_of(tables_.begin(), tables_.end(),
                       [&](const auto& entry) { return test(const_cast<Table*>(entry.first)); });
  }

  // Gives the column a place in Descriptor::tableColumns. Only while the compile lasts.
  ColumnLink publish(ColumnId column);
  // Call before SQLite goes on with anything that can reload the schema.
  void copyPublishedText();
  List<ColumnMetadata> takePublished() { return std::move(published_); }

 private:
  struct Entry {
    const Table* table;
    int index;
    Fact fact;
    ColumnLink link = {};
  };

  struct TableEntry {
    // By column, with the rowid first.
    List<ColumnId> ids;
    // The columns that its CHECKs mention, as in SrcItem::colUsed, and what they say once one of those is
    // met.
    Bitmask checked = 0;
    std::optional<Restrictions> restrictions;
  };

  TableEntry& entryOf(const Table* table);
  void refineGenerated(Fact& fact, Table* table, int index);
  void refineVirtual(Fact& fact, Table* table, int index);
  ValueSet checkedValues(ValueSet values, TableEntry& entry, const Table* table, int index);

  sqlite3* db_;
  FlowGraph& graph_;
  ValueSets& sets_;
  Generator generator_;
  // Indexed by ColumnId.
  List<Entry> entries_;
  std::map<const Table*, TableEntry, std::less<>, ArenaAllocator<std::pair<const Table* const, TableEntry>>>
      tables_;
  List<ColumnMetadata> published_;
  size_t copied_ = 0;
};

}  // namespace origin
