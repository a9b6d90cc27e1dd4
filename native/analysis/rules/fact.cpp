// Each function here names every field in a structured binding, so a new field does not compile until each
// says what becomes of it.
#include "analysis/rules/fact.h"

#include "analysis/engine/internals.h"
#include "analysis/rules/json_shapes.h"

namespace origin {
namespace {

Types typesBesideParameters(const Fact& fact) {
  return fact.parameters.asValue == FlowGraph::kEmpty ? fact.types.expected : fact.parameters.alternatives;
}

ParameterFlow mergedFlow(const Fact& first, const Fact& second, FlowGraph& graph) {
  ParameterFlow flow = first.parameters;
  const ParameterFlow& other = second.parameters;
  auto& [asValue, asNull, wipes, asUndecided, alternatives, isConditional] = flow;
  // In iif(x, ?, n + ?) the first NULL is meant to be stored.
  const auto isPlain = [](const ParameterFlow& each) {
    return each.asNull != FlowGraph::kEmpty && each.wipes == FlowGraph::kEmpty;
  };
  wipes = isPlain(flow) || isPlain(other) ? FlowGraph::kEmpty : graph.unite(wipes, other.wipes);
  asValue = graph.unite(asValue, other.asValue);
  asNull = graph.unite(asNull, other.asNull);
  asUndecided = graph.unite(asUndecided, other.asUndecided);
  alternatives = typesBesideParameters(first) | typesBesideParameters(second);
  isConditional |= other.isConditional;
  return flow;
}

}  // namespace

void Fact::merge(const Fact& other, const FactTables& tables) {
  auto& [types, nullable, sources, origin, declaredLike, from, values, parameters, receivers, optionalItem,
         nullOnlyIfAbsent, isNonZero, isColumn, hasCollation, isStored, sharesRegister, isMarkedReal, json] =
      *this;
  parameters = mergedFlow(*this, other, tables.graph);
  // A NULL arm has no say in what the values are like.
  if (types.possible == kNoType) {
    declaredLike = other.declaredLike;
    json = other.json;
  } else if (other.types.possible != kNoType) {
    if (!tables.haveSameDeclaredType(declaredLike, other.declaredLike)) declaredLike = kNoColumn;
    json.shape = tables.shapes.merge(json.shape, other.json.shape, tables);
    json.forms |= other.json.forms;
  }
  types |= other.types;
  nullable |= other.nullable;
  sources = tables.graph.unite(sources, other.sources);
  if (origin != other.origin) origin = kNoColumn;
  if (!sameName(from, other.from)) from = nullptr;
  values = tables.sets.unite(values, other.values);
  receivers = tables.graph.unite(receivers, other.receivers);
  optionalItem = kNoCursor;
  nullOnlyIfAbsent = false;
  isNonZero &= other.isNonZero;
  isColumn |= other.isColumn;
  hasCollation |= other.hasCollation;
  isStored &= other.isStored;
  sharesRegister |= other.sharesRegister;
  isMarkedReal |= other.isMarkedReal;
}

void Fact::passOn(const Fact& given) {
  // The operator or function has its own rule for those that are not set here.
  auto& [types, nullable, sources, origin, declaredLike, from, values, parameters, receivers, optionalItem,
         nullOnlyIfAbsent, isNonZero, isColumn, hasCollation, isStored, sharesRegister, isMarkedReal, json] =
      *this;
  auto& [asValue, asNull, wipes, asUndecided, alternatives, isConditional] = parameters;
  declaredLike = given.declaredLike;
  values = given.values;
  asValue = given.parameters.asValue;
  alternatives = given.parameters.alternatives;
  isConditional = given.parameters.isConditional;
  isNonZero = given.isNonZero;
  isColumn = given.isColumn;
  hasCollation = given.hasCollation;
  isMarkedReal = given.isMarkedReal;
  json = given.json;
}

void Fact::leaveScalarSubquery(bool alwaysHasRow) {
  // Those that are not set here are as true outside as inside.
  auto& [types, nullable, sources, origin, declaredLike, from, values, parameters, receivers, optionalItem,
         nullOnlyIfAbsent, isNonZero, isColumn, hasCollation, isStored, sharesRegister, isMarkedReal, json] =
      *this;
  nullable |= !alwaysHasRow;
  from = nullptr;
  receivers = FlowGraph::kEmpty;
  optionalItem = kNoCursor;
  nullOnlyIfAbsent = false;
  isStored = false;
  // Before 3.54 the mark gets out, unless the rows are sorted.
  json.mayLoseMark();
}

bool Fact::saysTheSameAs(const Fact& earlier, ValueSets& sets) const {
  // The sets of a FlowGraph are left out, as each union gives a new one. See Analyzer::absorb.
  const auto& [types, nullable, sources, origin, declaredLike, from, values, parameters, receivers,
               optionalItem, nullOnlyIfAbsent, isNonZero, isColumn, hasCollation, isStored, sharesRegister,
               isMarkedReal, json] = *this;
  const auto& [asValue, asNull, wipes, asUndecided, alternatives, isConditional] = parameters;
  return types == earlier.types && nullable == earlier.nullable && origin == earlier.origin &&
         declaredLike == earlier.declaredLike && from == earlier.from &&
         !sets.hasGrown(earlier.values, values) && alternatives == earlier.parameters.alternatives &&
         isConditional == earlier.parameters.isConditional && optionalItem == earlier.optionalItem &&
         nullOnlyIfAbsent == earlier.nullOnlyIfAbsent && isNonZero == earlier.isNonZero &&
         isColumn == earlier.isColumn && hasCollation == earlier.hasCollation &&
         isStored == earlier.isStored && sharesRegister == earlier.sharesRegister &&
         isMarkedReal == earlier.isMarkedReal && json == earlier.json;
}

}  // namespace origin
