#pragma once

#include "analysis/records/descriptor.h"
#include "analysis/records/list.h"
#include "analysis/rules/flow_graph.h"
#include "analysis/rules/json_fact.h"
#include "analysis/rules/row_count.h"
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
  // Those whose NULL can make it NULL, but is not what is meant to be stored: y > ?, iif(:set, ?, x).
  FlowGraph::Set asUndecided = FlowGraph::kEmpty;
  // The types that it has when it is not one of `asValue`: those of x in coalesce(?, x).
  Types alternatives = kNoType;
  // It is one of `asValue` only under some condition, which may keep other values out: nullif(?, '').
  bool isConditional = false;
};

class JsonShapes;

// What the numbers in a Fact stand for.
struct FactTables {
  FlowGraph& graph;
  ValueSets& sets;
  JsonShapes& shapes;
  std::function<bool(ColumnId, ColumnId)> haveSameDeclaredType;
};

// What is known about an expression's value. The defaults claim nothing. A view, a CTE or a subquery in FROM
// hands on the whole fact, and fact.cpp has the other ways in which one travels.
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
  // only cause of NULL. So WHERE b.id > 0 over (SELECT b.* FROM a LEFT JOIN b) tells of b's other columns.
  int optionalItem = kNoCursor;
  bool nullOnlyIfAbsent = false;

  // Read as a number, it is never zero.
  bool isNonZero = false;
  // It can be a column of a FROM item, unchanged.
  bool isColumn = false;
  // It can bring a collation other than BINARY to a comparison.
  bool hasCollation = false;
  // Read from storage, so the same at each use. In SELECT r, r FROM (SELECT random() AS r) it is not.
  bool isStored = false;
  // See InPlaceConversions.
  bool sharesRegister = false;
  // See isMarkedRealWhenWritten.
  bool isMarkedReal = false;

  JsonFact json = {};

  static Fact of(Types types, bool nullable) { return {TypeSet::exactly(types), nullable}; }

  // NULL, or if not `nullable`, nothing at all: where a merge of alternatives starts.
  static Fact noValue(bool nullable) {
    Fact fact = of(kNoType, nullable);
    fact.values = ValueSet::empty();
    fact.isNonZero = true;
    return fact;
  }

  // Now describes a value that is either this or `other`: the arms of a UNION, a CASE or coalesce().
  void merge(const Fact& other, const FactTables& tables);
  // For an operator or a call whose result, unless it is NULL, is `given`: +x, max(x), nullif(x, 0).
  void passOn(const Fact& given);
  // From the x of SELECT x FROM t to (SELECT x FROM t).
  void leaveScalarSubquery(bool alwaysHasRow);
  // Whether merging into `earlier` changed nothing, which ends the passes over a recursive CTE.
  bool saysTheSameAs(const Fact& earlier, ValueSets& sets) const;
};

// The rows of a SELECT.
struct Relation {
  List<Fact> columns;
  RowCount count = {};
  // What the arguments of its table-valued functions read, and so what decides how many rows there are.
  FlowGraph::Set rowSources = FlowGraph::kEmpty;
};

}  // namespace origin
