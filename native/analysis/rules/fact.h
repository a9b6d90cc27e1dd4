#pragma once

#include "analysis/records/descriptor.h"
#include "analysis/records/list.h"
#include "analysis/rules/flow_graph.h"
#include "analysis/rules/value_sets.h"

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

// How parameters, by number, reach an expression.
struct ParameterFlow {
  // Those whose value it can be, as in coalesce(?, x).
  FlowGraph::Set asValue = FlowGraph::kEmpty;
  // Those whose NULL makes it NULL, as in trim(?).
  FlowGraph::Set asNull = FlowGraph::kEmpty;
  // The sources of other operands, which that NULL wipes out: n in n + ?.
  FlowGraph::Set wipes = FlowGraph::kEmpty;
  // Those whose NULL makes it NULL unless another operand decides, as in x AND y > ?.
  FlowGraph::Set asUndecided = FlowGraph::kEmpty;
  // The types that it has when it is not one of `asValue`: those of x in coalesce(?, x).
  Types alternatives = kNoType;
  // It is one of `asValue` only under some condition, which may keep other values out.
  bool isConditional = false;
};

// What is known about an expression's value. The defaults claim nothing.
struct Fact {
  TypeSet types;
  bool nullable = true;
  FlowGraph::Set sources = FlowGraph::kEmpty;

  ColumnId origin = kNoColumn;
  ColumnId declaredLike = kNoColumn;
  const char* from = nullptr;

  ValueSet values = {};
  ParameterFlow parameters = {};
  // For a virtual table's column that takes an argument: the FromItem::argumentSources of that table.
  FlowGraph::Set receivers = FlowGraph::kEmpty;

  // For a column read from the optional side of an outer join: that FROM item, and whether its absence is the
  // only cause of NULL. An enclosing query that finds one such column not NULL learns about the others.
  int optionalItem = kNoCursor;
  bool nullOnlyIfAbsent = false;

  // Read as a number, it is never zero.
  bool isNonZero = false;
  // It can be a column of a FROM item, unchanged.
  bool isColumn = false;
  // It can bring a collation other than BINARY to a comparison.
  bool hasCollation = false;
  // Read from storage, so the same each time. SQLite may compute any other subquery column once for each use.
  bool isStored = false;
  // See InPlaceConversions.
  bool sharesRegister = false;
  // See isMarkedRealWhenWritten.
  bool isMarkedReal = false;

  static Fact of(Types types, bool nullable) { return {TypeSet::exactly(types), nullable}; }

  // NULL, or if not `nullable`, nothing at all: where a merge of alternatives starts.
  static Fact noValue(bool nullable) {
    Fact fact = of(kNoType, nullable);
    fact.values = ValueSet::empty();
    fact.isNonZero = true;
    return fact;
  }
};

// The rows of a SELECT.
struct Relation {
  List<Fact> columns;
  bool alwaysHasRow = false;
  // What the arguments of its table-valued functions read, and so what decides how many rows there are.
  FlowGraph::Set rowSources = FlowGraph::kEmpty;
};

}  // namespace origin
