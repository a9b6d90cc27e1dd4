#pragma once

#include <map>

#include "analysis/rules/fact.h"

namespace origin {

// The arrays and objects that a statement builds. A fact names one by its number, so a shape is never copied
// on its way through views and CTEs, and is never changed.
class JsonShapes {
 public:
  using Id = JsonFact::Shape;
  // A shape that is nested deeper is reported as `any`, so that a recursion over it is safe in any language.
  static constexpr int kMostLevels = 200;

  struct Part {
    // Empty, except in an object.
    std::string name;
    Fact value;
  };
  struct Shape {
    JsonKind kind;
    // An array or a map has one.
    List<Part> parts;
    int levels = 0;
  };

  Id add(JsonKind kind, List<Part> parts);
  // The reference lasts until a shape is added.
  const Shape& operator[](Id id) const;

  // The shape of a value that has one or the other.
  Id merge(Id first, Id second, const FactTables& tables);
  // For a column of a recursive CTE, whose shape was `known` and is now `merged`. Gives `known` itself if
  // only sources were added. A shape that holds itself would deepen for ever, so unless `mayDeepen` it is cut
  // short.
  Id absorb(Id known, Id merged, bool mayDeepen, const FactTables& tables);

 private:
  Id mergeParts(Id first, Id second, const FactTables& tables);
  Id withPlaceholders(Id id, int levels, int& partsLeft, FlowGraph& graph);
  bool saysTheSame(Id earlier, Id later, ValueSets& sets) const;
  void extendSources(Id known, Id more, FlowGraph& graph);

  List<Shape> shapes_;
  // json_array(json(j), json(j)) doubles a shape at each CTE, so a pair must not be merged twice.
  std::map<std::pair<Id, Id>, Id> merged_;
  int levelsEntered_ = 0;
};

}  // namespace origin
