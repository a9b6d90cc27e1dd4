#include "analysis/keys/key_analysis.h"

#include <utility>

#include "analysis/keys/plain_select.h"
#include "analysis/keys/row_keys.h"

extern "C" {
#include "analysis/keys/hooks.h"
}

namespace origin {

namespace keys {
namespace {

using State = KeyAnalysis::State;

template <typename Action>
void record(Parse* parse, Action action) noexcept {
  if (!parse->explain) CompileListener<State>::notify(parse, action);
}

// A write gives rows only through RETURNING.
template <typename Action>
void recordWrite(Parse* parse, Action action) noexcept {
  if (parse->bReturning) record(parse, [&](State& state) { action(state.write); });
}

// What sqlite3Select is about to do first, and does only once.
bool resolve(Parse* parse, Select* select) {
  sqlite3SelectPrep(parse, select, nullptr);
  return !parse->nErr && !parse->db->mallocFailed;
}

RowCount countInserted(Parse* parse, Select* rows) {
  if (!rows) return {1, 1};
  // SQLite never resolves a list of constant rows that is inserted as it is.
  if (!rows->pPrior && rows->pSrc->nSrc == 1 && rows->pSrc->a[0].fg.viaCoroutine) {
    const double count = rows->pSrc->a[0].u1.nRow;
    return {count, count};
  }
  return resolve(parse, rows) ? Dependencies(parse, rows, true).count() : RowCount{};
}

Cardinality cardinalityOf(RowCount count) {
  if (count.most > 1) return Cardinality::kMany;
  return count.least == 1 ? Cardinality::kOne : Cardinality::kAtMostOne;
}

}  // namespace
}  // namespace keys

void KeyAnalysis::complete(Descriptor& descriptor) {
  listener_.rethrow();
  if (descriptor.columns.empty()) return;
  descriptor.cardinality = keys::cardinalityOf(state_.result.count);
  keys::RowKeys& rowKeys = state_.result.rowKeys;
  if (rowKeys.links.size() != descriptor.columns.size()) return;
  descriptor.rowKeys = std::move(rowKeys.keys);
  for (size_t index = 0; index < rowKeys.links.size(); index++) {
    ResultColumn& column = descriptor.columns[index];
    if (column.origin.id != kNoColumn) column.rowKey = rowKeys.links[index];
  }
}

}  // namespace origin

namespace keys = origin::keys;

void originKeysOnParse(Parse* parse) {
  origin::CompileListener<keys::State>::restart(parse, [](keys::State& state) { state = {}; });
}

void originKeysOnResult(Parse* parse, Select* select) {
  keys::record(parse, [&](keys::State& state) {
    if (!keys::readPlainSelect(parse, select, state.result)) {
      keys::Dependencies dependencies(parse, select, false);
      state.result.count = dependencies.count();
      state.result.rowKeys = keys::findRowKeys(dependencies);
    }
    // RETURNING gives as many rows as are written, which originKeysOnFinish knows.
    if (parse->bReturning) state.result.count = {};
  });
}

void originKeysOnInsert(Parse* parse, Table* table, Select* rows, int onConflict, Upsert* upsert) {
  keys::recordWrite(parse, [&](keys::Write& write) {
    write = {table, TK_INSERT, onConflict};
    for (const Upsert* clause = upsert; clause; clause = clause->pNextUpsert) {
      write.mayUpdateInstead |= clause->isDoUpdate != 0;
      write.mayDoNothing |= !clause->isDoUpdate || clause->pUpsertWhere;
    }
    write.rows = keys::countInserted(parse, rows);
  });
}

void originKeysOnChange(Parse* parse, SrcList* target, Expr* where, int action, int onConflict) {
  keys::recordWrite(parse, [&](keys::Write& write) {
    write.table = target->a[0].pSTab;
    write.action = action;
    write.onConflict = onConflict;
    if (IsView(write.table) || target->nSrc > 1) return;
    Select chosen{};
    chosen.pSrc = target;
    chosen.pWhere = where;
    write.rows = keys::Dependencies(parse, &chosen, false).count();
  });
}

void originKeysOnChosenRows(Parse* parse, Select* select) {
  keys::recordWrite(parse, [&](keys::Write& write) {
    if (!select || !keys::resolve(parse, select)) return;
    keys::Dependencies dependencies(parse, select, false);
    write.rows = dependencies.count();
    // UPDATE ... FROM changes a table's row once, however many rows it is joined to.
    if (IsOrdinaryTable(select->pSrc->a[0].pSTab) && dependencies.readsOneRowOfFirstTable())
      write.rows = {0, 1};
  });
}

void originKeysOnFinish(Parse* parse) {
  if (!parse->bReturning) return;
  keys::record(parse, [&](keys::State& state) {
    auto& [findings, write] = state;
    if (!write.table) return;
    findings.count = write.rows;
    if (write.action != TK_INSERT || keys::maySkipRow(write, parse)) findings.count.least = 0;
    if (!keys::leavesKeysValid(write, parse)) findings.rowKeys = {};
  });
}
