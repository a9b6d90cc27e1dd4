// What can be told from the constants written in a statement.
#pragma once

#include <optional>

#include "analysis/engine/internals.h"
#include "sqlite/storage_class.h"

namespace origin {

// `expr` is a TK_INTEGER, which is a real if it does not fit in 64 bits.
Types typeOfIntegerLiteral(const Expr* expr, bool negated);

// For numbers with signs, and products of them.
std::optional<double> constantNumber(const Expr* expr);

// Null unless `expr` is a string literal.
const char* constantText(const Expr* expr);

// Whether a date function's arguments from `first` on are the present, moved by modifiers that cannot fail.
bool isValidMoment(const ExprList* arguments, int first);

bool isValidDateFormat(const Expr* format);

// printf() gives NULL unless it writes something, or at least starts to.
bool isProductiveFormat(const Expr* format);

}  // namespace origin
