#include "analysis/query/result_columns.h"

#include "analysis/rules/json_rules.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

// One for the part, one for each source and listed value, and more for a long name.
std::ptrdiff_t weightOf(const JsonValue& part) {
  return 1 + part.sources.size() + (part.values ? part.values->size() : 0) + part.name.size() / 64;
}

}  // namespace

// The fields that a result column and a part of its JSON have in common.
template <typename Record>
void ResultColumns::fill(Record& record, Fact& fact) {
  record.origin = tableColumns_.publish(fact.origin);
  record.declaredLike = tableColumns_.publish(fact.declaredLike);
  tables_.graph.readMembers(fact.sources, sources_);
  conversions_.apply(fact, sources_);
  record.sources.reserve(sources_.size());
  for (const ColumnId source : sources_) record.sources.push_back(tableColumns_.publish(source));
  record.types = fact.types.expected;
  record.typesGuaranteed = fact.types.possible == fact.types.expected;
  record.nullable = fact.nullable;
  record.values = tables_.sets.list(fact.values);
}

void ResultColumns::publish(List<Fact>& facts) {
  columns_.reserve(facts.size());
  for (Fact& fact : facts) {
    ResultColumn& column = columns_.emplace_back();
    fill(column, fact);
    if (fact.from) column.from = fact.from;
    if (fact.json.shape != JsonFact::kNoShape && !(fact.json.forms & JsonFact::kBinary))
      column.json = publishShape(certainShapeOf(fact), 0);
  }
}

ShapeLink ResultColumns::publishShape(JsonFact::Shape id, int level) {
  if (id == JsonFact::kNoShape) return {};
  const bool fits = level < JsonShapes::kMostLevels && allowance_ > 0;
  const JsonShapes::Shape& shape = tables_.shapes[fits ? id : JsonFact::kAny];
  JsonShape record{shape.kind, {}};
  record.parts.reserve(shape.parts.size());
  for (const JsonShapes::Part& part : shape.parts) record.parts.push_back(publishPart(part, level));
  shapes_.push_back(std::move(record));
  return {static_cast<int>(shapes_.size() - 1)};
}

JsonValue ResultColumns::publishPart(const JsonShapes::Part& part, int level) {
  budget::checkStackAndTime();
  Fact fact = part.value;
  const JsonFact::Shape shape = certainShapeOf(fact);
  if (shape == JsonFact::kNoShape) allowForEmbedding(fact, tables_.sets);
  JsonValue record;
  record.name = part.name;
  fill(record, fact);
  allowance_ -= weightOf(record);
  record.json = publishShape(shape, level + 1);
  if (shape != JsonFact::kNoShape) record.quoted = quotingOf(fact.json);
  return record;
}

void ResultColumns::moveTo(Descriptor& descriptor) {
  descriptor.columns = std::move(columns_);
  descriptor.shapes = std::move(shapes_);
}

}  // namespace origin
