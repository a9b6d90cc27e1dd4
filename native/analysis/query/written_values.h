#pragma once

#include "analysis/engine/internals.h"
#include "analysis/query/parameter_uses.h"
#include "analysis/query/table_columns.h"

namespace origin {

// Pairs the values of an INSERT or UPDATE with the columns that they go into.
class WrittenValues {
 public:
  WrittenValues(TableColumns& columns, ParameterUses& uses, FlowGraph& graph)
      : columns_(columns), uses_(uses), graph_(graph) {}

  // SQLite has not yet checked the names, or that there are as many values as columns.
  void insert(Table* table, const IdList* columns, const List<Fact>& values);
  void update(Table* table, const char* column, const Fact& value);

  // What the values that went into this column of a view or virtual table were read from.
  FlowGraph::Set sourcesOf(int index) const;
  // The forms of the JSON that went into this column.
  JsonFact jsonOf(int index) const;

 private:
  void store(Table* table, int index, const Fact& value, bool inserting);
  bool wipesOldValue(Table* table, int index, const Fact& value);

  TableColumns& columns_;
  ParameterUses& uses_;
  FlowGraph& graph_;
  std::map<int, FlowGraph::Set> sources_;
  std::map<int, JsonFact> json_;
};

}  // namespace origin
