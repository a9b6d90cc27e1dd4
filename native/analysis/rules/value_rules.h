// What literals are worth, and what SQLite's conversions make of them: https://sqlite.org/datatype3.html
// Each function has no answer for a value that a descriptor cannot list, or that differs between versions of
// SQLite.
#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/fact.h"

namespace origin {

// For a string, TRUE, FALSE, or a number with any signs.
std::optional<Constant> constantOf(const Expr* literal);

// The value that a column of this affinity holds if it is given `constant`, or compares equal to it.
std::optional<Constant> storedAs(const Constant& constant, char affinity);

ValueSet afterAffinity(ValueSet set, char affinity, ValueSets& sets);
ValueSet afterCast(ValueSet set, char affinity, ValueSets& sets);

// Widens the types and values for an affinity that SQLite may or may not apply.
void allowForAffinity(Fact& fact, char affinity, ValueSets& sets);

}  // namespace origin
