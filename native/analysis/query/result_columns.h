#pragma once

#include "analysis/query/table_columns.h"
#include "analysis/rules/json_shapes.h"
#include "analysis/rules/quirks.h"

namespace origin {

// Turns the facts of a statement's result into the records of its descriptor.
class ResultColumns {
 public:
  ResultColumns(TableColumns& tableColumns, const InPlaceConversions& conversions, const FactTables& tables)
      : tableColumns_(tableColumns), conversions_(conversions), tables_(tables) {}

  // Only while the compile lasts.
  void publish(List<Fact>& facts);
  void moveTo(Descriptor& descriptor);

 private:
  template <typename Record>
  void fill(Record& record, Fact& fact);
  ShapeLink publishShape(JsonFact::Shape id, int level);
  JsonValue publishPart(const JsonShapes::Part& part, int level);

  TableColumns& tableColumns_;
  const InPlaceConversions& conversions_;
  const FactTables& tables_;
  List<ResultColumn> columns_;
  List<JsonShape> shapes_;
  List<ColumnId> sources_;
  // A few CTEs can multiply a shape out to billions of parts. Once this is spent, each shape is `any`.
  std::ptrdiff_t allowance_ = 100000;
};

}  // namespace origin
