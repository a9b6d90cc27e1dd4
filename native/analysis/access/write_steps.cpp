// From the text of an INSERT, UPDATE or DELETE to the writes that it makes itself.
#include <algorithm>

#include "analysis/access/writes.h"

namespace origin::tracing {
namespace {

bool isOneRowOfValues(const Select* rows) {
  return !rows || ((rows->selFlags & SF_Values) && !rows->pPrior && rows->pSrc->nSrc == 0);
}

bool isStarFromOneTable(const Select* rows) {
  return rows && !rows->pPrior && !rows->pWhere && rows->pSrc->nSrc == 1 && rows->pEList->nExpr == 1 &&
         rows->pEList->a[0].pExpr->op == TK_ASTERISK;
}

}  // namespace

// Null if the step cannot be resolved.
Mutation* Writes::addStep(Step& step, QueryReads& query, Cause cause) {
  Table* table = trace_.resolver.targetOf(step);
  if (!table) return nullptr;
  Mutation* own =
      step.kind == TK_INSERT ? addInsert(step, table, query, cause) : addChange(step, table, query, cause);
  if (!own) return nullptr;
  own->hasReturning = step.returning;
  Mutation* write = &settleOnce(*own);
  if (step.upsert) {
    // A copy, since the upsert takes conflicts away from it.
    write = &writes_.emplace_back(*write);
    write->query = &query;
    write->policies = 0;
    write->replacement = nullptr;
    own->settled = write;
  }
  std::vector<Mutation*> returned = addUpserts(step, *write);
  returned.push_back(write);
  if (const Select* returning = step.returning ? trace_.resolver.returningOf(step, table) : nullptr) {
    query.needReturning(returning, [this, returned](int column) {
      for (const Mutation* each : returned)
        each->action == Action::kDelete ? readOld(*each, column) : readNew(*each, column);
    });
  }
  return own;
}

Mutation* Writes::addCreation(Step& step, QueryReads& query) {
  const auto [table, rows] = trace_.resolver.creationOf(step);
  if (!table) return nullptr;
  Mutation& write = newMutation(table, Action::kInsert, Cause::kStatement);
  write.query = &query;
  write.rows = rows;
  write.settled = &write;
  query.needRows(rows);
  for (int column = 0; column < table->nCol; column++) give(write, column, column);
  return &write;
}

Mutation* Writes::addInsert(Step& step, Table* table, QueryReads& query, Cause cause) {
  Mutation& write = newMutation(table, Action::kInsert, cause);
  write.query = &query;
  write.isLoneRow = cause == Cause::kStatement && isOneRowOfValues(step.select) && !step.upsert &&
                    !step.returning && step.onConflict != OE_Replace && triggersOf(write).empty();
  if (!step.select) return &write;
  const bool mayTransfer = !step.columns && isStarFromOneTable(step.select);
  write.rows = trace_.resolver.selectOf(step);
  if (!write.rows) return nullptr;
  query.needRows(write.rows);
  if (mayTransfer) readTransferredRowid(write);

  int position = 0;
  if (step.columns) {
    for (; position < step.columns->nId; position++)
      giveByName(write, step.columns->a[position].zName, position);
  } else {
    for (int column = 0; column < table->nCol; column++) {
      if (!(table->aCol[column].colFlags & COLFLAG_NOINSERT)) give(write, column, position++);
    }
  }
  if (position != write.rows->pEList->nExpr) trace_.found.markFaulty();
  return &write;
}

// INSERT INTO a SELECT * FROM b may copy whole records. Into an empty table with indexes, they keep their
// rowids.
void Writes::readTransferredRowid(Mutation& insert) {
  const SrcItem& source = insert.rows->pSrc->a[0];
  const auto hasIndexesOnHiddenRowid = [](const Table* table) {
    return IsOrdinaryTable(table) && HasRowid(table) && table->iPKey < 0 && table->pIndex;
  };
  if (!hasIndexesOnHiddenRowid(insert.table) || !hasIndexesOnHiddenRowid(source.pSTab)) return;
  insert.copiesRowids = true;
  tables_.rows(insert.table);
  tables_.column(source.pSTab, kRowid);
}

Mutation* Writes::addChange(Step& step, Table* table, QueryReads& query, Cause cause) {
  const Select* rows = trace_.resolver.changedRowsOf(step, table);
  if (!rows) return nullptr;
  Mutation& write = newMutation(table, step.kind == TK_UPDATE ? Action::kUpdate : Action::kDelete, cause);
  write.query = &query;
  write.rows = rows;
  query.needRows(rows);

  // SQLite makes a table of the view's rows, with all their columns, before it fires the trigger.
  if (IsView(table)) query.checkUnusedResults(rows);
  assign(write, step.assignments);
  return &write;
}

// Takes the conflicts that a clause handles away from the insert, and returns the updates that they lead to.
std::vector<Mutation*> Writes::addUpserts(Step& step, Mutation& insert) {
  std::vector<Mutation*> updates;
  if (!step.upsert || !IsOrdinaryTable(insert.table) || !trace_.resolver.matchUpserts(step)) return updates;
  std::set<Upsert*> reached;
  for (const Index* index : std::exchange(insert.conflicts, {})) {
    Upsert* clause = sqlite3UpsertOfIndex(step.upsert, const_cast<Index*>(index));
    if (!clause) insert.conflicts.push_back(index);
    reached.insert(clause);
  }
  for (Upsert* clause = step.upsert; clause; clause = clause->pNextUpsert) {
    const Select* rows = clause->isDoUpdate ? trace_.resolver.updateOf(step, clause) : nullptr;
    if (!rows) continue;
    insert.query->needAll(rows);
    if (!reached.count(clause)) continue;
    Mutation& update = newMutation(insert.table, Action::kUpdate, insert.cause);
    update.query = insert.query;
    update.rows = rows;

    assign(update, clause->pUpsertSet);
    insert.upserts.push_back(&update);
    updates.push_back(&settleOnce(update));
    follow(*updates.back(), OE_Abort);
  }
  return updates;
}

// The assigned values are the last of the results.
void Writes::assign(Mutation& write, const ExprList* assignments) {
  const int first = write.rows->pEList->nExpr - countOf(assignments);
  for (int index = 0; index < countOf(assignments); index++) {
    write.assignedNames.emplace_back(assignments->a[index].zEName);
    giveByName(write, assignments->a[index].zEName, first + index);
  }
}

void Writes::giveByName(Mutation& write, const char* name, int position) {
  const int column = sqlite3ColumnIndex(write.table, name);
  if (column < 0 && !(sqlite3IsRowid(name) && HasRowid(write.table))) return trace_.found.markFaulty();
  give(write, column < 0 ? kRowid : column, position);
}

void Writes::give(Mutation& write, int column, int position) {
  const Table* table = write.table;
  if (position >= write.rows->pEList->nExpr || isGenerated(table, column)) return trace_.found.markFaulty();
  write.query->needResult(write.rows, position);
  write.positions.emplace_back(column, position);

  const bool isNull = !write.rows->pPrior && write.rows->pEList->a[position].pExpr->op == TK_NULL;
  const bool isRowid = column == kRowid || column == table->iPKey;
  // Inserting NULL as the rowid asks for a new one.
  if (isNull && isRowid && write.action == Action::kInsert) return;
  const bool isRepeated = !write.given.add(column);
  if (isRepeated) write.nulls = ColumnSet(table);
  if (isNull && !isRepeated && !isRowid && !table->aCol[column].notNull) write.nulls.add(column);
}

}  // namespace origin::tracing
