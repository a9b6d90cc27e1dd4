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

}  // namespace origin
