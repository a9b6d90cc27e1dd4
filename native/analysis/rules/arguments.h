#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/function_table.h"

namespace origin {

// What suits one argument of a built-in function.
struct Argument {
  Types types;
  // NULL makes no sense here, as for a format, a path or a position, whatever becomes of the result.
  bool isRequired;
  // The function is meant to convert other types too, as printf's %s does.
  bool isLoose = false;
};

Argument argumentOf(const FunctionRule& rule, const Expr* call, int index);

bool takesMoment(const FunctionRule& rule);

}  // namespace origin
