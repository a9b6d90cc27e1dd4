// What SQLite's functions and operators do to JSON. docs/reference/json.md has the rules.
#pragma once

#include "analysis/rules/call_rules.h"
#include "analysis/rules/json_shapes.h"

namespace origin {

// For a function whose row in the table has a `Builds`.
JsonFact jsonOfCall(const Call& call, const FactTables& tables);
JsonFact jsonOfLiteral(const char* text);
JsonFact jsonAfterCast(JsonFact operand, char affinity);

// Whether an index of the table holds a call to this function. SQLite can then read the value from the index,
// which has no mark.
bool indexesCall(Table* table, const char* function);
// Whether this column's DEFAULT, or the expression that generates it, calls a JSON function.
bool isDefinedWithJson(Table* table, int index);

// What a descriptor says of a value: kNoShape unless it is certainly JSON.
JsonFact::Shape certainShapeOf(const Fact& fact);
Quoted quotingOf(JsonFact json);
// Allows for what a parent makes of this value, where it has no certain shape.
void allowForEmbedding(Fact& part, ValueSets& sets);

}  // namespace origin
