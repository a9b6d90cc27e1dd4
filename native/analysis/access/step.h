#pragma once

#include "analysis/access/trees.h"

namespace origin::tracing {

// Our own copy of a SELECT, INSERT, UPDATE or DELETE with no name resolved: the user's statement, or a step
// of a trigger. A part is null where the statement lacks it, or where memory ran out.
struct Step {
  explicit Step(sqlite3* db) : db(db) {}
  Step(sqlite3* db, const TriggerStep& original);
  ~Step();
  Step(const Step&) = delete;
  Step& operator=(const Step&) = delete;

  sqlite3* db;
  // TK_SELECT, TK_INSERT, TK_UPDATE or TK_DELETE, or TK_CREATE for CREATE TABLE AS.
  int kind = 0;
  int onConflict = OE_Default;
  With* with = nullptr;
  // The table that is written, then the FROM of an UPDATE.
  SrcList* target = nullptr;
  IdList* columns = nullptr;
  Select* select = nullptr;
  Upsert* upsert = nullptr;
  ExprList* assignments = nullptr;
  Expr* where = nullptr;
  ExprList* orderBy = nullptr;
  Expr* limit = nullptr;
  ExprList* returning = nullptr;
};

}  // namespace origin::tracing
