#include "analysis/query/parameter_uses.h"

#include <algorithm>

namespace origin {

void ParameterUses::add(const Fact& value, Types types, NullUse nullUse) {
  // A comparison with NULL says nothing of the type.
  if (types == kNoType) types = kAnyType;
  if (value.parameters != FlowGraph::kEmpty) uses_.push_back({value.parameters, types, nullUse});
  if (value.optionalParameters != FlowGraph::kEmpty) {
    uses_.push_back({value.optionalParameters, types, NullUse::kHandled});
  }
  // Not `types`: the product of a real and a parameter can well be compared with an integer.
  if (value.operandParameters != FlowGraph::kEmpty)
    uses_.push_back({value.operandParameters, kNumeric, nullUse});
}

void ParameterUses::applyTo(std::vector<Parameter>& parameters, FlowGraph& graph) const {
  struct Summary {
    Types suitsAll = kAnyType;
    Types suitsSome = kNoType;
    NullUse nullUse = NullUse::kAllowed;
  };
  std::vector<Summary> summaries(parameters.size());
  for (const Use& use : uses_) {
    for (const int number : graph.members(use.parameters)) {
      Summary& summary = summaries.at(number - 1);
      summary.suitsAll &= use.types;
      if (use.types != kAnyType) summary.suitsSome |= use.types;
      summary.nullUse = std::max(summary.nullUse, use.nullUse);
    }
  }
  for (size_t index = 0; index < parameters.size(); index++) {
    const Summary& summary = summaries[index];
    parameters[index].types = summary.suitsAll ? summary.suitsAll : summary.suitsSome;
    parameters[index].nullable = summary.nullUse == NullUse::kAllowed || summary.nullUse == NullUse::kHandled;
  }
}

}  // namespace origin
