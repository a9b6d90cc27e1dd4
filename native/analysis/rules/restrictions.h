#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/value_sets.h"

namespace origin {

// Unless it is NULL, a column has one of these values, or none of them.
struct Restriction {
  int cursor;
  int column;
  ValueSet values;
  bool excludes;
};
using Restrictions = List<Restriction>;

// Appends what follows from `condition` not being false, which is all that a CHECK asks. It holds for columns
// whose values have had their affinity applied, as those of an ordinary table have.
void addRestrictions(const Expr* condition, Restrictions& found, ValueSets& sets);

// Likewise for its not being true, which is what a later branch of a CASE knows.
void addRestrictionsUnlessTrue(const Expr* condition, Restrictions& found, ValueSets& sets);

ValueSet restricted(ValueSet values, int cursor, int column, const Restrictions& restrictions,
                    ValueSets& sets);

}  // namespace origin
