#include "analysis/query/parameter_uses.h"

#include <algorithm>

#include "sqlite/budget.h"

namespace origin {

// The types that suit every use, or if none does, those that suit some.
class TypeVote {
 public:
  void add(Types types) {
    // A comparison with NULL says nothing of the type.
    if (types == kAnyType || types == kNoType) return;
    suitsAll_ &= types;
    suitsSome_ |= types;
  }
  Types result() const { return suitsAll_ ? suitsAll_ : suitsSome_; }

 private:
  Types suitsAll_ = kAnyType;
  Types suitsSome_ = kNoType;
};

struct ParameterUses::Summary {
  TypeVote types;
  TypeVote likelyTypes;
  Types literalTypes = kNoType;
  NullUse nullUse = NullUse::kUnknown;
  ValueSet accepted;
  ValueSet meaningful = ValueSet::empty();
  bool hasColumn = false;
  ColumnLink origin;
  bool originsDiffer = false;
  ValueSet offValues = ValueSet::empty();
  Types offTypes = kNoType;
};

void ParameterUses::expect(const Fact& value, Types types, NullUse nullUse) {
  if (Use* use = add(value.parameters.asValue)) {
    use->types = types;
    use->meaningful = {};
  }
  onNull(value, nullUse);
}

void ParameterUses::suggest(const Fact& value, Types types) {
  if (Use* use = add(value.parameters.asValue)) {
    use->likelyTypes = types;
    use->meaningful = {};
  }
}

void ParameterUses::test(const Fact& value, NullUse nullUse) {
  suggest(value, kInteger);
  onNull(value, nullUse);
}

void ParameterUses::likenToAlternatives(const Fact& value) {
  if (value.parameters.alternatives == kNoType) return;
  if (Use* use = add(value.parameters.asValue)) use->likelyTypes = value.parameters.alternatives;
}

void ParameterUses::compare(const Fact& value, const Fact& other, ColumnLink origin, bool isEquality) {
  Use* use = add(value.parameters.asValue);
  if (!use) return;
  const bool isLiteral = !other.values.isOpen && !other.isColumn && other.sources == FlowGraph::kEmpty;
  (isLiteral ? use->literalTypes : use->types) = other.types.expected;
  use->meaningful = isEquality ? other.values : ValueSet{};
  use->isOfColumn = other.isColumn;
  use->origin = origin;
}

void ParameterUses::store(const Fact& value, const Fact& column, ColumnLink origin) {
  Use* use = add(value.parameters.asValue);
  if (!use) return;
  use->types = column.types.expected;
  if (!value.parameters.isConditional) use->accepted = column.values;
  use->meaningful = column.values;
  use->isOfColumn = true;
  use->origin = origin;
}

void ParameterUses::onNull(const Fact& value, NullUse nullUse) {
  const FlowGraph::Set parameters = value.parameters.asNull;
  // Usually the use that was just added.
  Use* use = !uses_.empty() && uses_.back().parameters == parameters ? &uses_.back() : add(parameters);
  if (use) use->nullUse = std::max(use->nullUse, nullUse);
  // A NOT NULL column does not refuse these: ?1 IS NULL OR x = ?1 is true for NULL.
  if (nullUse != NullUse::kHandled) return;
  if (Use* undecided = add(value.parameters.asUndecided)) undecided->nullUse = nullUse;
}

void ParameterUses::switchOff(const Fact& value, ValueSet offValues, Types offTypes) {
  if (Use* use = add(value.parameters.asValue)) {
    use->offValues = offValues;
    use->offTypes = offTypes;
  }
}

void ParameterUses::applyTo(List<Parameter>& parameters) {
  List<Summary> summaries(parameters.size());
  List<int> numbers;
  for (const Use& use : uses_) {
    graph_.readMembers(use.parameters, numbers);
    for (const int number : numbers) combine(summaries.at(number - 1), use);
  }
  for (size_t index = 0; index < parameters.size(); index++) conclude(summaries[index], parameters[index]);
}

void ParameterUses::conclude(const Summary& summary, Parameter& parameter) {
  const Types voted = summary.types.result();
  const Types suitable = (voted == kAnyType ? kNoType : voted) | summary.literalTypes;
  parameter.types = suitable ? suitable : summary.likelyTypes.result();
  // A nameless parameter cannot be written twice, so ? = '' OR id = ? is given one value in both places.
  const bool mayRepeatSwitch = !parameter.name;
  if (mayRepeatSwitch) parameter.types |= summary.offTypes;

  const NullUse use = summary.nullUse;
  parameter.nullable = use == NullUse::kUnknown || use == NullUse::kAllowed || use == NullUse::kStored ||
                       use == NullUse::kHandled;
  if (!summary.originsDiffer) parameter.origin = summary.origin;

  const ValueSet off = summary.offValues;
  const bool takesOffValues = mayRepeatSwitch && (off.isOpen || (off.types & parameter.types) != kNoType);
  const ValueSet meaningful = takesOffValues ? sets_.unite(off, summary.meaningful) : summary.meaningful;
  const ValueSet values = summary.accepted.isOpen ? meaningful : summary.accepted;
  if (summary.hasColumn && values.members != FlowGraph::kEmpty) parameter.values = sets_.list(values);
}

ParameterUses::Use* ParameterUses::add(FlowGraph::Set parameters) {
  if (parameters == FlowGraph::kEmpty) return nullptr;
  if (uses_.empty()) uses_.reserve(8);
  return &uses_.emplace_back(Use{parameters});
}

void ParameterUses::combine(Summary& summary, const Use& use) {
  budget::checkStackAndTime();
  summary.types.add(use.types);
  summary.likelyTypes.add(use.likelyTypes);
  summary.nullUse = std::max(summary.nullUse, use.nullUse);
  summary.accepted = sets_.intersect(summary.accepted, use.accepted);
  summary.meaningful = sets_.unite(summary.meaningful, use.meaningful);
  summary.literalTypes |= use.literalTypes;
  summary.offValues = sets_.unite(summary.offValues, use.offValues);
  summary.offTypes |= use.offTypes;
  summary.hasColumn |= use.isOfColumn;
  if (use.origin.id == kNoColumn) return;
  summary.originsDiffer |= summary.origin.id != kNoColumn && summary.origin.id != use.origin.id;
  summary.origin = use.origin;
}

}  // namespace origin
