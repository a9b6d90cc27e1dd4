// Hands each part of a statement to the walks that need it. engine/hooks.h says when SQLite makes each call.
#include "analysis/describe/walks.h"
#include "analysis/rules/late_errors.h"

namespace origin {
namespace {

using Listener = CompileListener<Walks>;

template <typename... Parameters, typename... Arguments>
void tellQuery(Parse* parse, void (Analyzer::*method)(Parameters...), Arguments... arguments) noexcept {
  Listener::notify(parse, [&](Walks& walks) {
    // The statement is never run, and finding the constants that repeat in it takes quadratic time.
    parse->okConstFactor = 0;
    (*walks.query.*method)(arguments...);
    if (!parse->skipsCode) walks.query->copyPublishedText();
  });
}

template <typename... Parameters, typename... Arguments>
void tellKeys(Parse* parse, void (keys::KeyAnalysis::*method)(Parameters...),
              Arguments... arguments) noexcept {
  if (!parse->explain) Listener::notify(parse, [&](Walks& walks) { (*walks.keys.*method)(arguments...); });
}

// The query walk needs a write for its parameters, and for the sources of what it returns. The keys walk
// needs only one that returns rows.
bool hasParametersOrResult(const Parse* parse) { return parse->nVar || parse->bReturning; }

}  // namespace
}  // namespace origin

using namespace origin;
using keys::KeyAnalysis;

void originOnParse(Parse* parse) {
  Listener::restart(parse, [&](Walks& walks) {
    walks.query.emplace(parse, walks.declared);
    walks.keys.emplace(parse, walks.declared);
  });
}

void originOnResult(Parse* parse, Select* select) {
  if (parse->explain) return;
  Listener::notify(parse, [&](Walks& walks) {
    parse->skipsColumnTypes = true;
    parse->skipsCode = !parse->bReturning && !mayFailLate(parse->db, select, walks.mostNodesToSkip);
  });
  tellQuery(parse, &Analyzer::onResult, select);
  tellKeys(parse, &KeyAnalysis::onResult, select);
}

void originOnValuesRow(Parse* parse, Subquery* values, ExprList* row) {
  tellQuery(parse, &Analyzer::onValuesRow, values, row);
}

void originOnInsert(Parse* parse, Table* table, IdList* columns, Select* rows, int onConflict,
                    Upsert* upsert) {
  if (rows && hasParametersOrResult(parse)) tellQuery(parse, &Analyzer::onInsertSelect, table, columns, rows);
  if (parse->bReturning) tellKeys(parse, &KeyAnalysis::onInsert, table, rows, onConflict, upsert);
}

void originOnInsertRow(Parse* parse, Table* table, IdList* columns, ExprList* row) {
  if (hasParametersOrResult(parse)) tellQuery(parse, &Analyzer::onInsertRow, table, columns, row);
}

void originOnChange(Parse* parse, SrcList* target, ExprList* assignments, Expr* where, int onConflict) {
  if (target->nSrc == 1 && hasParametersOrResult(parse))
    tellQuery(parse, &Analyzer::onChange, target, assignments, where);
  if (parse->bReturning)
    tellKeys(parse, &KeyAnalysis::onChange, target, where, assignments ? TK_UPDATE : TK_DELETE, onConflict);
}

void originOnUpsert(Parse* parse, Upsert* upsert) {
  if (hasParametersOrResult(parse)) tellQuery(parse, &Analyzer::onUpsert, upsert);
}

void originOnViewRows(Parse* parse, Select* select) {
  if (parse->nVar) tellQuery(parse, &Analyzer::onViewRows, select);
  if (parse->bReturning) tellKeys(parse, &KeyAnalysis::onChosenRows, select);
}

void originOnUpdateFrom(Parse* parse, Table* table, ExprList* assignments, Select* select) {
  if (hasParametersOrResult(parse)) tellQuery(parse, &Analyzer::onUpdateFrom, table, assignments, select);
  if (parse->bReturning) tellKeys(parse, &KeyAnalysis::onChosenRows, select);
}

void originOnFinish(Parse* parse) {
  if (parse->bReturning) tellKeys(parse, &KeyAnalysis::onFinish);
}
