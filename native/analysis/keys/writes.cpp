#include "analysis/keys/writes.h"

#include "analysis/keys/table_keys.h"

namespace origin::keys {
namespace {

// `resolution` is OE_Ignore or OE_Replace. The statement's OR clause overrides those of the constraints.
bool resolvesKeyConflictBy(const Table* table, int onConflict, int resolution) {
  if (onConflict != OE_Default) return onConflict == resolution;
  for (const Index* index = firstIndexOf(table); index; index = index->pNext) {
    if (index->onError == resolution) return true;
  }
  return table->iPKey != kRowid && table->keyConf == resolution;
}

bool ignoresNull(const Table* table) {
  return std::any_of(table->aCol, table->aCol + table->nCol,
                     [](const Column& column) { return column.notNull == OE_Ignore; });
}

bool raisesIgnore(const SubProgram* program) {
  return std::any_of(program->aOp, program->aOp + program->nOp,
                     [](const VdbeOp& op) { return op.opcode == OP_Halt && op.p2 == OE_Ignore; });
}

bool mayChangeKey(const Table* table, const char* name) {
  const int column = sqlite3ColumnIndex(const_cast<Table*>(table), name);
  if (column < 0 || column == table->iPKey) return true;
  for (const Index* index = firstIndexOf(table); index; index = index->pNext) {
    const auto mayFollow = [&](int part) {
      return part == column || part == XN_EXPR ||
             (part >= 0 && (table->aCol[part].colFlags & COLFLAG_GENERATED));
    };
    if (!IsUniqueIndex(index)) continue;
    if (index->pPartIdxWhere || std::any_of(index->aiColumn, index->aiColumn + index->nKeyCol, mayFollow))
      return true;
  }
  return false;
}

// A trigger that only sets a column such as `updated_at` leaves every row where its key finds it.
bool mayMoveRows(const TriggerStep* step, const Table* table) {
  if (!step->pSrc || step->pSrc->nSrc == 0 || !sameName(step->pSrc->a[0].zName, table->zName)) return false;
  if (step->op != TK_UPDATE) return true;
  const ExprList* assignments = step->pExprList;
  return std::any_of(assignments->a, assignments->a + assignments->nExpr,
                     [&](const auto& assignment) { return mayChangeKey(table, assignment.zEName); });
}

// Foreign key actions are compiled as triggers too.
bool triggersMayMoveRows(const Table* table, const Parse* parse) {
  for (const TriggerPrg* compiled = parse->pTriggerPrg; compiled; compiled = compiled->pNext) {
    for (const TriggerStep* step = compiled->pTrigger->step_list; step; step = step->pNext) {
      if (mayMoveRows(step, table)) return true;
    }
  }
  return false;
}

}  // namespace

bool maySkipRow(const Write& write, const Parse* parse) {
  const Table* table = write.table;
  if (write.mayDoNothing || resolvesKeyConflictBy(table, write.onConflict, OE_Ignore)) return true;
  if (write.onConflict == OE_Default && ignoresNull(table)) return true;
  for (const TriggerPrg* compiled = parse->pTriggerPrg; compiled; compiled = compiled->pNext) {
    const Trigger* trigger = compiled->pTrigger;
    if (trigger->pTabSchema != table->pSchema || !sameName(trigger->table, table->zName)) continue;
    const bool isUpserts = trigger->op == TK_UPDATE && write.mayUpdateInstead;
    if (trigger->op != TK_INSERT && !isUpserts) continue;
    // RETURNING is itself an AFTER trigger, and only a temporary one can run before it.
    const bool runsFirst = trigger->tr_tm == TRIGGER_BEFORE || trigger->pSchema != trigger->pTabSchema;
    if (runsFirst && raisesIgnore(compiled->pProgram)) return true;
    // SQLite drops the update of a row that its BEFORE trigger has moved.
    if (runsFirst && isUpserts && triggersMayMoveRows(table, parse)) return true;
  }
  return false;
}

bool leavesKeysValid(const Write& write, const Parse* parse) {
  if (write.action == TK_DELETE || !IsOrdinaryTable(write.table)) return false;
  const bool mayOverwrite =
      write.mayUpdateInstead || resolvesKeyConflictBy(write.table, write.onConflict, OE_Replace);
  return !(mayOverwrite && write.rows.most > 1) && !triggersMayMoveRows(write.table, parse);
}

}  // namespace origin::keys
