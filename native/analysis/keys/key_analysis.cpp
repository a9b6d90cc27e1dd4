#include "analysis/keys/key_analysis.h"

#include <exception>
#include <utility>

#include "analysis/keys/row_keys.h"
#include "analysis/keys/writes.h"

extern "C" {
#include "analysis/keys/hooks.h"
}

namespace origin {

struct KeyAnalysis::Findings {
  keys::RowCount count;
  keys::RowKeys rowKeys;
  keys::Write write;
  // Held until SQLite has returned: no exception may cross its frames.
  std::exception_ptr failure;
};

namespace keys {
namespace {

using Findings = KeyAnalysis::Findings;
thread_local Findings* currentFindings = nullptr;

// SQLite also compiles triggers, and SQL of its own, in the course of compiling the user's statement.
Findings* findingsOf(const Parse* parse) {
  return parse->pOuterParse || parse->nested ? nullptr : currentFindings;
}

template <typename Action>
void record(Parse* parse, Action action) noexcept {
  Findings* findings = findingsOf(parse);
  if (!findings || findings->failure || parse->explain || parse->nErr || parse->db->mallocFailed) return;
  try {
    action(*findings);
  } catch (...) {
    findings->failure = std::current_exception();
  }
}

// A write gives rows only through RETURNING.
template <typename Action>
void recordWrite(Parse* parse, Action action) noexcept {
  if (parse->bReturning) record(parse, [&](Findings& findings) { action(findings.write); });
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

KeyAnalysis::KeyAnalysis()
    : findings_(std::make_unique<Findings>()),
      outer_(std::exchange(keys::currentFindings, findings_.get())) {}

KeyAnalysis::~KeyAnalysis() { keys::currentFindings = outer_; }

void KeyAnalysis::complete(Descriptor& descriptor) {
  if (findings_->failure) std::rethrow_exception(findings_->failure);
  if (descriptor.columns.empty()) return;
  descriptor.cardinality = keys::cardinalityOf(findings_->count);
  keys::RowKeys& rowKeys = findings_->rowKeys;
  if (rowKeys.size() != descriptor.columns.size()) return;
  for (size_t index = 0; index < rowKeys.size(); index++) {
    ResultColumn& column = descriptor.columns[index];
    if (!rowKeys[index].empty() && column.origin.id != kNoColumn) column.rowKey = std::move(rowKeys[index]);
  }
}

}  // namespace origin

namespace keys = origin::keys;

void originKeysOnParse(Parse* parse) {
  if (keys::Findings* findings = keys::findingsOf(parse)) *findings = {};
}

void originKeysOnResult(Parse* parse, Select* select) {
  keys::record(parse, [&](keys::Findings& findings) {
    keys::Dependencies dependencies(parse, select, false);
    if (!parse->bReturning) findings.count = dependencies.count();
    findings.rowKeys = keys::findRowKeys(dependencies);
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
  keys::record(parse, [&](keys::Findings& findings) {
    const keys::Write& write = findings.write;
    if (!write.table) return;
    findings.count = write.rows;
    if (write.action != TK_INSERT || keys::maySkipRow(write, parse)) findings.count.least = 0;
    if (!keys::leavesKeysValid(write, parse)) findings.rowKeys.clear();
  });
}
