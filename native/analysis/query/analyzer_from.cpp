// The items of a FROM clause.
#include "analysis/query/analyzer.h"
#include "sqlite/budget.h"

namespace origin {

std::vector<FromItem> Analyzer::fromItems(const SrcList* from) {
  std::vector<FromItem> items;
  items.reserve(from->nSrc);
  for (int index = 0; index < from->nSrc; index++) {
    const SrcItem& source = from->a[index];
    FromItem item{source.iCursor, source.pSTab, &source, rowsOf(source)};
    if (IsVirtual(item.table)) sawVirtualTable_ = true;
    if (sawVirtualTable_) item.argumentSources = graph_.placeholder();
    items.push_back(std::move(item));
  }
  return items;
}

Relation Analyzer::rowsOf(const SrcItem& source) {
  if (source.fg.viaCoroutine) return valueLists_.at(source.u4.pSubq->regReturn);
  if (source.fg.isRecursive) return {recursions_.at(source.pSTab).columns, false};
  if (!source.fg.isSubquery) return IsView(source.pSTab) ? unexpandedView(source.pSTab) : Relation{};
  const Select* subquery = source.u4.pSubq->pSelect;
  return subquery->selFlags & SF_Recursive ? recursiveSelect(subquery, source.pSTab) : select(subquery);
}

// A view that is written to through an INSTEAD OF trigger is the one kind that SQLite leaves unexpanded.
Relation Analyzer::unexpandedView(const Table* view) {
  Select* copy = sqlite3SelectDup(parse_->db, view->u.view.pSelect, 0);
  // Facts point into the copy, so it lives as long as the compile.
  if (copy && sqlite3ParserAddCleanup(parse_, sqlite3SelectDeleteGeneric, copy)) {
    sqlite3SelectPrep(parse_, copy, nullptr);
    if (!parse_->nErr) return {select(copy).columns, false};
  }
  return {std::vector<Fact>(view->nCol), false};
}

// What a table-valued function yields is made from its arguments, so their sources are its sources.
void Analyzer::traceTableArguments(const Scope& scope) {
  for (const FromItem& item : scope.items) {
    if (!item.source->fg.isTabFunc) continue;
    for (const Fact& argument : values(item.source->u1.pFuncArg)) {
      graph_.extend(item.argumentSources, argument.sources);
      if (IsVirtual(item.table) && sameName(item.table->u.vtab.azArg[0], "fts5"))
        uses_.add(argument, kText, NullUse::kPointless);
    }
  }
}

// A filter can also pass an argument: json_each(x) can be written as json_each WHERE json = x.
void Analyzer::visitWhere(const Expr* where) {
  if (!where || !sawVirtualTable_) return visitFilter(where);
  budget::checkStack();
  const Expr* term = sqlite3ExprSkipCollateAndLikely(const_cast<Expr*>(where));
  if (term->op == TK_AND || term->op == TK_OR) {
    visitWhere(term->pLeft);
    return visitWhere(term->pRight);
  }
  std::vector<FlowGraph::Set> receivers;
  if (term->op == TK_EQ || term->op == TK_IS || term->op == TK_IN) {
    findArgumentColumns(term->pLeft, receivers);
    findArgumentColumns(term->pRight, receivers);
  }
  if (receivers.empty()) return visitFilter(term);
  const FlowGraph::Set sources = value(term).sources;
  for (const FlowGraph::Set receiver : receivers) graph_.extend(receiver, sources);
}

void Analyzer::findArgumentColumns(const Expr* operand, std::vector<FlowGraph::Set>& receivers) {
  if (!operand) return;
  operand = withoutCollate(operand);
  for (int part = 0; operand->op == TK_VECTOR && part < countOf(operand->x.pList); part++) {
    findArgumentColumns(operand->x.pList->a[part].pExpr, receivers);
  }
  const FromItem* item = operand->op == TK_COLUMN ? scopes_.find(operand->iTable).item : nullptr;
  if (item && scopes_.columnOfItem(*item, operand->iColumn).isArgument)
    receivers.push_back(item->argumentSources);
}

}  // namespace origin
