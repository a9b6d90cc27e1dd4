#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/fact.h"
#include "analysis/rules/function_table.h"

namespace origin {

// Applies a row of the function table to the arguments of one call.
struct Call {
  const FunctionRule& rule;
  const char* name;
  const ExprList* expressions;
  const List<Fact>& arguments;
  // For an aggregate or window function: whether it can be asked for a value over no rows.
  bool mayHaveNoRows;

  TypeSet types() const;
  bool nullable() const;
  ValueSet values(ValueSets& sets) const;
  bool isNonZero() const;
  // Whether the result can be this argument, unchanged.
  bool passesOn(size_t index) const;
};

// How many leading arguments make the result NULL whenever one of them is.
int strictArgumentCount(const FunctionRule& rule, int argumentCount);

}  // namespace origin
