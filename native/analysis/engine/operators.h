#pragma once

#include <algorithm>
#include <iterator>

#include "analysis/engine/internals.h"

namespace origin {

// Whether this kind of node gives one value, which follows from its operands alone.
inline bool isScalarOperator(int op) {
  constexpr int kOperators[] = {TK_EQ,     TK_NE,     TK_LT,      TK_LE,     TK_GT,     TK_GE,    TK_IS,
                                TK_ISNOT,  TK_ISNULL, TK_NOTNULL, TK_OR,     TK_NOT,    TK_TRUTH, TK_BETWEEN,
                                TK_LIMIT,  TK_CASE,   TK_CAST,    TK_PLUS,   TK_MINUS,  TK_STAR,  TK_SLASH,
                                TK_REM,    TK_CONCAT, TK_UMINUS,  TK_UPLUS,  TK_BITAND, TK_BITOR, TK_BITNOT,
                                TK_LSHIFT, TK_RSHIFT, TK_AND,     TK_COLLATE};
  return std::find(std::begin(kOperators), std::end(kOperators), op) != std::end(kOperators);
}

// The kinds of node in a resolved SELECT. A later SQLite may add one, whose operands a walk would not find.
inline bool isKnownNode(int op) {
  switch (op) {
    case TK_NULL:
    case TK_INTEGER:
    case TK_FLOAT:
    case TK_STRING:
    case TK_BLOB:
    case TK_TRUEFALSE:
    case TK_VARIABLE:
    case TK_COLUMN:
    case TK_VECTOR:
    case TK_FUNCTION:
    case TK_AGG_FUNCTION:
    case TK_ORDER:
    case TK_IN:
    case TK_EXISTS:
    case TK_SELECT: return true;
    default: return isScalarOperator(op);
  }
}

}  // namespace origin
