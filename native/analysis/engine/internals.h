// SQLite's internal header, as C++. Only .cpp files and headers private to native/analysis/ include this.
#pragma once

#include <sqlite3.h>

#include "sqlite/names.h"

#define SQLITE_CORE 1
#define SQLITE_AMALGAMATION 1
#define SQLITE_PRIVATE extern
extern "C" {
#include <sqliteInt.h>

#include "analysis/engine/hooks.h"
#include "analysis/engine/module.h"
}

namespace origin {

// The index that SQLite's trees use for a table's rowid, and for a column that is an alias of it.
constexpr int kRowid = -1;
// In sqlite3::aDb.
constexpr int kTempDatabase = 1;

inline int countOf(const ExprList* list) { return list ? list->nExpr : 0; }

inline const Expr* withoutCollate(const Expr* expr) {
  while (expr->op == TK_COLLATE) expr = expr->pLeft;
  return expr;
}

}  // namespace origin
