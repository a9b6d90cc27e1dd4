#pragma once

#include <optional>

#include "analysis/rules/functions.h"

namespace origin {

struct Evaluated {
  Types type;
  // The value, if it is a number.
  double number;
};

// Has SQLite compute a short expression made of literals and built-in functions, such as sqrt(4.0). Unset if
// it is not one, if it depends on the clock, the time zone or chance, or if it fails or gives NULL.
std::optional<Evaluated> evaluate(sqlite3* db, const Expr* expr, const Functions& functions);

}  // namespace origin
