#include "analysis/access/step.h"

namespace origin::tracing {

Step::Step(sqlite3* db, const TriggerStep& original)
    : db(db),
      kind(original.op),
      onConflict(original.orconf),
      target(sqlite3SrcListDup(db, original.pSrc, 0)),
      columns(sqlite3IdListDup(db, original.pIdList)),
      select(sqlite3SelectDup(db, original.pSelect, 0)),
      upsert(sqlite3UpsertDup(db, original.pUpsert)),
      assignments(sqlite3ExprListDup(db, original.pExprList, 0)),
      where(sqlite3ExprDup(db, original.pWhere, 0)) {}

Step::~Step() {
  sqlite3WithDelete(db, with);
  sqlite3SrcListDelete(db, target);
  sqlite3IdListDelete(db, columns);
  sqlite3SelectDelete(db, select);
  sqlite3UpsertDelete(db, upsert);
  for (ExprList* list : {assignments, orderBy, returning}) sqlite3ExprListDelete(db, list);
  for (Expr* expr : {where, limit}) sqlite3ExprDelete(db, expr);
}

}  // namespace origin::tracing
