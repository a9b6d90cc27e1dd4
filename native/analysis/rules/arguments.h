#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/function_table.h"

namespace origin {

// What suits one argument of a built-in function.
struct Argument {
  Types types;
  // NULL makes no sense here, as for a format, a path or a position, whatever becomes of the result.
  bool isRequired;
};

Argument argumentOf(const FunctionRule& rule, const ExprList* arguments, int index);

bool takesMoment(const FunctionRule& rule);

}  // namespace origin
