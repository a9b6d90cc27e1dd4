#pragma once

#include "analysis/keys/graph.h"
#include "analysis/records/list.h"

namespace origin::keys {

// The columns of a UNION. Those that every arm reads from one row of the same table stay one row of that
// table.
class UnitedColumns {
 public:
  UnitedColumns(Graph& graph, const List<ValueId>& firstArm);

  // A recursive arm reads the columns themselves, as the consecutive values `own`. Returns whether anything
  // changed.
  bool addArm(const List<ValueId>& arm, const List<ValueId>& own = {});
  List<ValueId> enter(SideId side, Proposition sameRow);

 private:
  struct Shape {
    // Null unless it is always `column` of this table. Columns with the same `row` are from the same row.
    const Table* table;
    int column;
    int row;
    char affinity;
    bool isErratic;
  };

  Shape shapeOf(ValueId id) const;

  Graph& graph_;
  List<Shape> shapes_;
};

}  // namespace origin::keys
