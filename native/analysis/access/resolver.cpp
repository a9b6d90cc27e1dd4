#include "analysis/access/resolver.h"

#include <utility>

#include "sqlite/error.h"

namespace origin::tracing {
namespace {

template <typename Part>
Part* take(Part*& part) {
  return std::exchange(part, nullptr);
}

// SQLite resolves TK_ROW to a column of the first table in the FROM.
ExprList* appendTargetColumn(Parse* parse, ExprList* list, int column) {
  Expr* reference = sqlite3PExpr(parse, TK_ROW, nullptr, nullptr);
  if (reference) reference->iColumn = static_cast<ynVar>(column + 1);
  return sqlite3ExprListAppend(parse, list, reference);
}

// The same columns as in SQLite's own rewrite, so that ORDER BY 1 means the same.
ExprList* keyOfRow(Parse* parse, const Table* table) {
  ExprList* key = nullptr;
  if (IsView(table)) {
    for (int column = 0; column < table->nCol; column++) key = appendTargetColumn(parse, key, column);
  } else if (HasRowid(table)) {
    key = appendTargetColumn(parse, key, kRowid);
  } else {
    const Index* primary = sqlite3PrimaryKeyIndex(const_cast<Table*>(table));
    for (int part = 0; part < primary->nKeyCol; part++) {
      key = appendTargetColumn(parse, key, primary->aiColumn[part]);
    }
  }
  return key;
}

}  // namespace

// Connecting a virtual table runs SQL, which would free the schema if it found that it had changed.
Resolver::Resolver(sqlite3* db, AccessSet& found)
    : db_(db), found_(found), parse_(db), authorizer_(db->xAuth, nullptr) {
  db_->nSchemaLock++;
}

Resolver::~Resolver() { db_->nSchemaLock--; }

void Resolver::begin(With* with, const Trigger* trigger, Table* table) {
  checkMemory();
  Parse* current = parse();
  mostCursors_ = std::max(mostCursors_, current->nTab);
  current->nTab = current->nHeight = current->nNestSel = 0;
  current->pWith = with;
  current->pTriggerTab = table;
  current->eTriggerOp = trigger ? trigger->op : 0;
}

Table* Resolver::targetOf(Step& step) {
  step.target->a[0].fg.notCte = 1;
  Table* table = sqlite3LocateTableItem(parse(), 0, &step.target->a[0]);
  return succeeded() && connect(table) ? table : nullptr;
}

bool Resolver::connect(Table* table) {
  if (IsOrdinaryTable(table)) return true;
  // Connecting can open files, and the analysis must not throw from under SQLite.
  const budget::Compile suspendsAnalysis;
  sqlite3ViewGetColumnNames(parse(), table);
  return succeeded();
}

const Select* Resolver::selectOf(Step& step) { return resolve(take(step.select)); }

std::pair<Table*, const Select*> Resolver::creationOf(Step& step) {
  Select* rows = take(step.select);
  Table* table = nullptr;
  if (sqlite3ParserAddCleanup(parse(), sqlite3SelectDeleteGeneric, rows)) {
    const budget::Compile suspendsAnalysis;
    table = sqlite3ResultSetOfSelect(parse(), rows, SQLITE_AFF_BLOB);
  }
  if (table) {
    // Or SQLite asserts, on freeing it, that it was allocated as a schema's tables are.
    table->tabFlags |= TF_Ephemeral;
    sqlite3ParserAddCleanup(parse(), sqlite3DeleteTableGeneric, table);
  }
  if (!succeeded() || !table) return {};
  table->zName = take(step.target->a[0].zName);
  table->pSchema = step.target->a[0].u4.pSchema;
  return {table, rows};
}

const Select* Resolver::changedRowsOf(Step& step, const Table* table) {
  ExprList* results = appendValues(keyOfRow(parse(), table), step.assignments);
  return resolve(build(results, take(step.target), take(step.where), take(step.orderBy), take(step.limit)));
}

const Select* Resolver::returningOf(Step& step, Table* table) {
  SrcList* from = sqlite3SrcListAppend(parse(), nullptr, nullptr, nullptr);
  checkMemory();
  // With its table set already, a view is not expanded.
  from->a[0].zName = sqlite3DbStrDup(db_, table->zName);
  from->a[0].pSTab = table;
  table->nTabRef++;
  return resolve(build(take(step.returning), from));
}

bool Resolver::matchUpserts(Step& step) {
  sqlite3SrcListLookup(parse(), step.target);
  step.target->a[0].iCursor = parse()->nTab++;
  for (Upsert* clause = step.upsert; clause; clause = clause->pNextUpsert) clause->pUpsertSrc = step.target;
  for (Upsert* clause = step.upsert; clause && !parse()->nErr; clause = clause->pNextUpsert) {
    if (clause->pUpsertTarget) sqlite3UpsertAnalyzeTarget(parse(), step.target, clause, step.upsert);
  }
  return succeeded();
}

const Select* Resolver::updateOf(Step& step, Upsert* clause) {
  // This is where the name `excluded` is found.
  NameContext outer{};
  outer.pParse = parse();
  outer.ncFlags = NC_UUpsert;
  outer.uNC.pUpsert = clause;
  ExprList* values = appendValues(nullptr, clause->pUpsertSet);
  return resolve(build(values, sqlite3SrcListDup(db_, step.target, 0), take(clause->pUpsertWhere)), &outer);
}

const Select* Resolver::conditionOf(const Trigger* trigger) {
  return resolve(
      build(sqlite3ExprListAppend(parse(), nullptr, sqlite3ExprDup(db_, trigger->pWhen, 0)), nullptr));
}

const Select* Resolver::columnsOf(const char* database, const char* table,
                                  const std::vector<const char*>& columns) {
  SrcList* from = sqlite3SrcListAppend(parse(), nullptr, nullptr, nullptr);
  checkMemory();
  from->a[0].zName = sqlite3DbStrDup(db_, table);
  from->a[0].u4.zDatabase = sqlite3DbStrDup(db_, database);
  ExprList* results = nullptr;
  for (const char* name : columns)
    results = sqlite3ExprListAppend(parse(), results, sqlite3Expr(db_, TK_ID, name));
  return resolve(build(results, from));
}

void Resolver::checkMemory() {
  if (const auto reason = budget::exhaustion()) throw Error(SQLITE_TOOBIG, *reason);
  if (db_->mallocFailed) throw Error(SQLITE_NOMEM, sqlite3_errstr(SQLITE_NOMEM));
}

bool Resolver::succeeded() {
  checkMemory();
  Parse* current = parse();
  if (!current->nErr) return true;
  // A lock or a failed read says nothing about the SQL, and the answer would be remembered.
  if ((current->rc & 0xff) != SQLITE_ERROR) {
    throw Error(current->rc, current->zErrMsg ? current->zErrMsg : sqlite3_errstr(current->rc));
  }
  sqlite3DbFree(db_, take(current->zErrMsg));
  current->nErr = 0;
  current->rc = SQLITE_OK;
  current->pWith = nullptr;
  found_.markFaulty();
  return false;
}

const Select* Resolver::resolve(Select* select, NameContext* outer) {
  if (select && sqlite3ParserAddCleanup(parse(), sqlite3SelectDeleteGeneric, select)) {
    const budget::Compile suspendsAnalysis;
    sqlite3SelectPrep(parse(), select, outer);
  }
  return succeeded() ? select : nullptr;
}

Select* Resolver::build(ExprList* results, SrcList* from, Expr* where, ExprList* orderBy, Expr* limit) {
  return sqlite3SelectNew(parse(), results, from, where, nullptr, nullptr, orderBy, 0, limit);
}

// The columns' names stay behind, since a SELECT would take them for aliases.
ExprList* Resolver::appendValues(ExprList* list, ExprList* assignments) {
  for (int index = 0; index < countOf(assignments); index++) {
    list = sqlite3ExprListAppend(parse(), list, take(assignments->a[index].pExpr));
  }
  return list;
}

}  // namespace origin::tracing
