#pragma once

#include <vector>

#include "analysis/records/descriptor.h"
#include "analysis/rules/flow_graph.h"

namespace origin {

struct TypeSet {
  // While stored values fit their declared types, and integers do not overflow.
  Types expected = kAnyType;
  // Whatever is stored. Includes `expected`.
  Types possible = kAnyType;

  static constexpr TypeSet exactly(Types types) { return {types, types}; }

  template <typename Rule>
  TypeSet map(Rule rule) const {
    return {static_cast<Types>(rule(expected)), static_cast<Types>(rule(possible))};
  }
  TypeSet& operator|=(TypeSet other) {
    expected |= other.expected;
    possible |= other.possible;
    return *this;
  }
  bool operator==(TypeSet other) const { return expected == other.expected && possible == other.possible; }
};

constexpr int kNoCursor = -1;

// What is known about an expression's value. The defaults claim nothing.
struct Fact {
  TypeSet types;
  bool nullable = true;
  FlowGraph::Set sources = FlowGraph::kEmpty;

  ColumnId origin = kNoColumn;
  ColumnId declaredLike = kNoColumn;
  const char* from = nullptr;

  // The parameters whose value this can be.
  FlowGraph::Set parameters = FlowGraph::kEmpty;
  // Those that it is only when they are not NULL, as in coalesce(?, x).
  FlowGraph::Set optionalParameters = FlowGraph::kEmpty;
  // Those that it is calculated from, as in x + ?.
  FlowGraph::Set operandParameters = FlowGraph::kEmpty;

  // For a column read from the optional side of an outer join: that FROM item, and whether its absence is the
  // only cause of NULL. An enclosing query that finds one such column not NULL learns about the others.
  int optionalItem = kNoCursor;
  bool nullOnlyIfAbsent = false;

  // Read from storage, so the same each time. SQLite may compute any other subquery column once for each use.
  bool isStored = false;
  // A virtual table's hidden column: equating it with a value passes that value to the table.
  bool isArgument = false;
  // See InPlaceConversions.
  bool sharesRegister = false;

  static Fact of(Types types, bool nullable) { return {TypeSet::exactly(types), nullable}; }
};

// The rows of a SELECT.
struct Relation {
  std::vector<Fact> columns;
  bool alwaysHasRow = false;
};

}  // namespace origin
