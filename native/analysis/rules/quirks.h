// Where SQLite's code generator gives values that the SQL does not call for. A descriptor has to allow for
// them, since it describes the rows that come back. Each has a test in test/analysis/rules/quirks.test.ts.
#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/fact.h"

namespace origin {

// A virtual REAL column keeps whole values as integers marked as real. A sorter or a temporary table loses
// the mark.
bool isMarkedReal(const Table* table, int index);

// So does any REAL column of the row that a statement writes. RETURNING loses the mark too, except for an
// expression that has REAL affinity itself.
bool isMarkedRealWhenWritten(const Table* table, int index);

// With one argument and one ORDER BY term, SQLite takes the term for the argument if they differ only in that
// the term reads the statement's first FROM item.
bool mayAggregateItsOrder(const Expr* call);

// Before 3.54, t.* gives the join's shared column in place of t's own, where a later RIGHT or FULL JOIN has
// it in its USING. This gives the name of such a result column, or else null. Once resolved, `t.a AS a` looks
// the same.
const char* nameOfSharedStarColumn(const Select* select, int index);

// In an aggregate, a window query or RETURNING, equal expressions share a register, and `x IN (SELECT …)`
// applies its affinity to the register of x in place. Flattening and push-down decide which expressions end
// up equal, so this allows for it in whatever shares a source with x.
class InPlaceConversions {
 public:
  void note(const Expr* in, const Fact& operand, FlowGraph& graph);
  void apply(Fact& fact, const List<ColumnId>& sources) const;

 private:
  struct Conversion {
    List<ColumnId> sources;
    char affinity;
  };
  List<Conversion> conversions_;
};

}  // namespace origin
