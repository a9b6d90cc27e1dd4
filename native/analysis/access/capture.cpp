#include "analysis/access/capture.h"

namespace origin::tracing {
namespace {

thread_local Capture* currentCapture = nullptr;

// SQLite also compiles triggers, and SQL of its own, in the course of compiling the user's statement.
Capture* captureOf(const Parse* parse) {
  Capture* capture = currentCapture;
  const bool isUsers = capture && capture->statement.db == parse->db && !parse->pOuterParse && !parse->nested;
  return isUsers && !parse->nErr ? capture : nullptr;
}

// Only the first call is for the whole statement. Later ones are for its parts, or for a second try at the
// same text. A copy that fails for lack of memory fails the compile.
Step* beginStatement(Parse* parse, int kind) {
  Capture* capture = captureOf(parse);
  if (!capture || capture->statement.kind) return nullptr;
  capture->statement.kind = kind;
  return &capture->statement;
}

Step* beginWrite(Parse* parse, int kind, const SrcList* target, int onConflict) {
  // A module that connects meanwhile may prepare writes of its own, and keep them.
  if (currentCapture && parse->pOuterParse && !parse->pToplevel) currentCapture->resumeTriggersAndKeys();
  Step* step = beginStatement(parse, kind);
  if (!step) return nullptr;
  step->onConflict = onConflict;
  step->with = sqlite3WithDup(step->db, parse->pWith);
  step->target = sqlite3SrcListDup(step->db, target, 0);
  if (parse->bReturning) step->returning = sqlite3ExprListDup(step->db, parse->u1.d.pReturning->pReturnEL, 0);
  return step;
}

int captureCall(Walker* walker, Expr* expr) noexcept {
  if (expr->op != TK_FUNCTION || currentCapture->functions.count(expr->u.zToken)) return WRC_Continue;
  try {
    currentCapture->functions.emplace(expr->u.zToken);
  } catch (const std::bad_alloc&) {
    sqlite3OomFault(walker->pParse->db);
  }
  return WRC_Continue;
}

}  // namespace

// Changing the flags directly leaves the connection's other statements as they are.
Capture::Capture(sqlite3* db)
    : statement(db), suspendedFlags(db->flags & (SQLITE_EnableTrigger | SQLITE_ForeignKeys)) {
  db->flags &= ~suspendedFlags;
  currentCapture = this;
}

Capture::~Capture() {
  resumeTriggersAndKeys();
  currentCapture = nullptr;
}

}  // namespace origin::tracing

using origin::tracing::Step;

void originCaptureSelect(Parse* parse, Select* select) {
  if (Step* step = origin::tracing::beginStatement(parse, TK_SELECT)) {
    step->select = sqlite3SelectDup(step->db, select, 0);
  }
}

void originCaptureInsert(Parse* parse, SrcList* target, IdList* columns, Select* rows, Upsert* upsert,
                         int onConflict) {
  Step* step = origin::tracing::beginWrite(parse, TK_INSERT, target, onConflict);
  if (!step) return;
  step->columns = sqlite3IdListDup(step->db, columns);
  step->select = sqlite3SelectDup(step->db, rows, 0);
  step->upsert = sqlite3UpsertDup(step->db, upsert);
}

void originCaptureChange(Parse* parse, SrcList* target, ExprList* assignments, Expr* where, ExprList* orderBy,
                         Expr* limit, int onConflict) {
  Step* step = origin::tracing::beginWrite(parse, assignments ? TK_UPDATE : TK_DELETE, target, onConflict);
  if (!step) return;
  step->assignments = sqlite3ExprListDup(step->db, assignments, 0);
  step->where = sqlite3ExprDup(step->db, where, 0);
  step->orderBy = sqlite3ExprListDup(step->db, orderBy, 0);
  step->limit = sqlite3ExprDup(step->db, limit, 0);
}

void originCaptureValuesRow(Parse* parse, ExprList* row) {
  if (!origin::tracing::captureOf(parse)) return;
  Walker walker{};
  walker.pParse = parse;
  walker.xExprCallback = origin::tracing::captureCall;
  sqlite3WalkExprList(&walker, row);
}
