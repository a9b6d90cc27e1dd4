// What a call can do besides give its value.
#pragma once

#include "analysis/access/trees.h"

namespace origin::tracing {

// SQLite writes a coalesce() of its own for the USING column of a FULL JOIN, which is not one.
inline bool isCall(const Expr* node) {
  return (node->op == TK_FUNCTION && node->affExpr != SQLITE_AFF_DEFER) || node->op == TK_AGG_FUNCTION;
}

// False for a kind of node that a later SQLite has added, whose operands the walk may not find.
bool isTraceable(const Expr* node);

// Whether it calls a function that only a full-text table implements, as highlight() and bm25() do.
bool isAuxiliaryCall(sqlite3* db, const Expr* call);

// Whether this one node, given some operands, can raise an error or have an effect. Running out of memory
// and passing the limit on a value's length are left aside.
bool mayFail(sqlite3* db, const Expr* node);

// Whether the function uses tables or files that its arguments only name.
bool reachesBeyondArguments(const char* function);

}  // namespace origin::tracing
