#pragma once

#include "analysis/engine/internals.h"
#include "analysis/query/parameter_uses.h"

namespace origin {

// Pairs the values of an INSERT or UPDATE with the columns that they go into.
class WrittenValues {
 public:
  explicit WrittenValues(ParameterUses& uses) : uses_(uses) {}

  // SQLite has not yet checked the names, or that there are as many values as columns.
  void insert(Table* table, const IdList* columns, const std::vector<Fact>& values);
  void update(Table* table, const char* column, const Fact& value);

 private:
  void store(Table* table, int index, const Fact& value, bool inserting);

  ParameterUses& uses_;
};

}  // namespace origin
