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

struct ValuesWalker : Walker {
  int list;
  int position;
};

int captureFromValues(Walker* walker, Expr* expr) noexcept {
  const auto& place = *static_cast<ValuesWalker*>(walker);
  Capture& capture = *currentCapture;
  try {
    if (expr->op == TK_VARIABLE) capture.parameters.push_back({place.list, place.position, expr->iColumn});
    if (expr->op == TK_FUNCTION && !capture.functions.count(expr->u.zToken))
      capture.functions.emplace(expr->u.zToken);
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

void originCaptureCreateAs(Parse* parse, Table* table, Select* rows) {
  Step* step = origin::tracing::beginStatement(parse, TK_CREATE);
  if (!step) return;
  sqlite3* db = step->db;
  step->select = sqlite3SelectDup(db, rows, 0);
  step->target = sqlite3SrcListAppend(parse, nullptr, nullptr, nullptr);
  if (!step->target) return;
  step->target->a[0].zName = sqlite3DbStrDup(db, table->zName);
  step->target->a[0].fg.fixedSchema = 1;
  step->target->a[0].u4.pSchema = table->pSchema;
}

void originCaptureValuesRow(Parse* parse, Subquery* values, ExprList* row) {
  if (!origin::tracing::captureOf(parse)) return;
  origin::tracing::ValuesWalker walker{{}, values->regReturn, 0};
  walker.pParse = parse;
  walker.xExprCallback = origin::tracing::captureFromValues;
  for (; walker.position < row->nExpr; walker.position++)
    sqlite3WalkExpr(&walker, row->a[walker.position].pExpr);
}
