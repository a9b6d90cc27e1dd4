// Where a JSON value keeps its shape and its mark. See JsonFact.
#include "analysis/query/analyzer.h"
#include "analysis/query/joins.h"
#include "analysis/query/narrowing.h"
#include "analysis/rules/json_rules.h"

namespace origin {

// In json_group_array(b.name) FILTER (WHERE b.id IS NOT NULL), b has a row.
void Analyzer::assumeFilter(const Expr* filter) {
  Claims claims;
  Narrowing(scopes_, claims).whenTrue(filter);
  addClaimsOfJoins(scopes_, claims);
  scopes_.assumptions.add(claims);
}

void Analyzer::allowForLostMark(JsonFact& json, const Expr* call, const FunctionRule* rule) {
  if (isWindowCall(call)) {
    // lag(j) reads j from a temporary table.
    if (rule && rule->builds == Builds::kNothing) json.loseMark();
    // SQLite moves some windows into a subquery, as where there are two, or an ORDER BY.
    json.mayLoseMark();
  } else if (call->op == TK_AGG_FUNCTION) {
    // Beside a window, an aggregate goes into such a subquery too.
    if (call->op2 != 0 || !scopes_.innermost() || scopes_.innermost()->hasWindows) json.mayLoseMark();
  } else if (columns_.anyTable([&](Table* table) { return indexesCall(table, call->u.zToken); })) {
    json.mayLoseMark();
  }
}

// RETURNING and `excluded` read the row from registers, where a value still has its mark.
void Analyzer::allowForWrittenMark(JsonFact& json, Table* table, int index) {
  if (index == kRowid) return;
  const bool isGenerated = table->aCol[index].colFlags & COLFLAG_GENERATED;
  for (int other = isGenerated ? 0 : index; other < (isGenerated ? table->nCol : index + 1); other++) {
    json.mayKeepMarkOf(written_.jsonOf(other));
    if (isDefinedWithJson(table, other)) json.forms |= JsonFact::kMarkedColumn;
  }
}

}  // namespace origin
