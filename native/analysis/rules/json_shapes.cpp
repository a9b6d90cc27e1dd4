#include "analysis/rules/json_shapes.h"

#include <algorithm>
#include <utility>

#include "sqlite/budget.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

constexpr JsonShapes::Id kFirstAdded = JsonFact::kEmptyObject + 1;
// Each pass over a recursive CTE copies its shapes, part by part.
constexpr int kMostPartsInRecursion = 2000;

}  // namespace

JsonShapes::Id JsonShapes::add(JsonKind kind, List<Part> parts) {
  if (parts.empty()) return kind == JsonKind::kTuple ? JsonFact::kEmptyArray : JsonFact::kEmptyObject;
  int levels = 0;
  for (const Part& part : parts) levels = std::max(levels, (*this)[part.value.json.shape].levels);
  shapes_.push_back({kind, std::move(parts), levels + 1});
  return static_cast<Id>(kFirstAdded + shapes_.size() - 1);
}

const JsonShapes::Shape& JsonShapes::operator[](Id id) const {
  static const Shape kWithoutParts[kFirstAdded] = {
      {JsonKind::kAny, {}}, {JsonKind::kAny, {}}, {JsonKind::kTuple, {}}, {JsonKind::kObject, {}}};
  return id < kFirstAdded ? kWithoutParts[id] : shapes_[id - kFirstAdded];
}

JsonShapes::Id JsonShapes::merge(Id first, Id second, const FactTables& tables) {
  if (first == second) return first;
  if (first == JsonFact::kNoShape || second == JsonFact::kNoShape) return JsonFact::kNoShape;
  const auto isEmptyCase = [&](Id empty, Id other) {
    const JsonKind kind = (*this)[other].kind;
    return (empty == JsonFact::kEmptyArray && kind == JsonKind::kArray) ||
           (empty == JsonFact::kEmptyObject && kind == JsonKind::kMap);
  };
  if (isEmptyCase(first, second)) return second;
  if (isEmptyCase(second, first)) return first;
  if (levelsEntered_ == kMostLevels) return JsonFact::kAny;
  const auto [entry, isNew] = merged_.try_emplace({first, second}, JsonFact::kAny);
  if (isNew) entry->second = mergeParts(first, second, tables);
  return entry->second;
}

JsonShapes::Id JsonShapes::mergeParts(Id first, Id second, const FactTables& tables) {
  budget::checkStackAndTime();
  const ScopedValue entered(levelsEntered_, levelsEntered_ + 1);
  Shape shape = (*this)[first];
  const Shape other = (*this)[second];
  if (shape.kind != other.kind || shape.parts.size() != other.parts.size()) return JsonFact::kAny;
  for (size_t index = 0; index < shape.parts.size(); index++) {
    Part& part = shape.parts[index];
    auto match = other.parts.begin() + index;
    const auto hasSameName = [&](const Part& each) { return each.name == part.name; };
    if (!hasSameName(*match)) match = std::find_if(other.parts.begin(), other.parts.end(), hasSameName);
    if (match == other.parts.end()) return JsonFact::kAny;
    part.value.merge(match->value, tables);
  }
  return add(shape.kind, std::move(shape.parts));
}

// As with the CTE's own columns, the sources of each part are a placeholder, which needs no further pass.
JsonShapes::Id JsonShapes::absorb(Id known, Id merged, bool mayDeepen, const FactTables& tables) {
  if (merged < kFirstAdded) return merged;
  int partsLeft = kMostPartsInRecursion;
  const Id next =
      withPlaceholders(merged, mayDeepen ? kMostLevels : (*this)[known].levels, partsLeft, tables.graph);
  if (!saysTheSame(known, next, tables.sets)) return next;
  extendSources(known, next, tables.graph);
  return known;
}

JsonShapes::Id JsonShapes::withPlaceholders(Id id, int levels, int& partsLeft, FlowGraph& graph) {
  if (id < kFirstAdded) return id;
  budget::checkStackAndTime();
  partsLeft -= static_cast<int>((*this)[id].parts.size());
  if (levels == 0 || partsLeft < 0) return JsonFact::kAny;
  Shape shape = (*this)[id];
  for (Part& part : shape.parts) {
    const FlowGraph::Set sources = std::exchange(part.value.sources, graph.placeholder());
    graph.extend(part.value.sources, sources);
    part.value.json.shape = withPlaceholders(part.value.json.shape, levels - 1, partsLeft, graph);
  }
  return add(shape.kind, std::move(shape.parts));
}

bool JsonShapes::saysTheSame(Id earlier, Id later, ValueSets& sets) const {
  if (earlier < kFirstAdded || later < kFirstAdded) return earlier == later;
  // `later` comes of a merge into `earlier`, so it has the same parts in the same order.
  const List<Part>& parts = (*this)[earlier].parts;
  return std::equal(parts.begin(), parts.end(), (*this)[later].parts.begin(),
                    [&](const Part& before, const Part& after) {
                      Fact value = after.value;
                      value.json.shape = before.value.json.shape;
                      return value.saysTheSameAs(before.value, sets) &&
                             saysTheSame(before.value.json.shape, after.value.json.shape, sets);
                    });
}

void JsonShapes::extendSources(Id known, Id more, FlowGraph& graph) {
  for (size_t index = 0; index < (*this)[known].parts.size(); index++) {
    const Fact& value = (*this)[known].parts[index].value;
    const Fact& other = (*this)[more].parts[index].value;
    graph.extend(value.sources, other.sources);
    extendSources(value.json.shape, other.json.shape, graph);
  }
}

}  // namespace origin
