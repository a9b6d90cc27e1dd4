// The items of a FROM clause.
#include "analysis/query/analyzer.h"
#include "analysis/rules/virtual_tables.h"

namespace origin {

List<FromItem> Analyzer::fromItems(const SrcList* from) {
  List<FromItem> items;
  items.reserve(from->nSrc);
  for (int index = 0; index < from->nSrc; index++) {
    const SrcItem& source = from->a[index];
    FromItem item{source.iCursor, source.pSTab, &source, rowsOf(source)};
    if (IsVirtual(item.table)) {
      sawVirtualTable_ = true;
      item.argumentSources = item.subquery.rowSources = graph_.placeholder();
    }
    items.push_back(std::move(item));
  }
  return items;
}

Relation Analyzer::rowsOf(const SrcItem& source) {
  if (source.fg.viaCoroutine && inputs_) return {List<Fact>(source.pSTab->nCol), RowCount::ofValues(source)};
  if (source.fg.viaCoroutine)
    return {valueLists_.at(source.u4.pSubq->regReturn).columns, RowCount::ofValues(source)};
  if (source.fg.isRecursive) {
    const Relation& known = recursions_.at(source.pSTab);
    return {known.columns, {}, known.rowSources};
  }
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
    if (!parse_->nErr) return {select(copy).columns};
  }
  return {List<Fact>(view->nCol)};
}

// What a table-valued function yields is made from its arguments, so their sources are its sources.
void Analyzer::traceTableArguments(const Scope& scope) {
  for (const FromItem& item : scope.items) {
    if (!item.source->fg.isTabFunc || !IsVirtual(item.table)) continue;
    int position = 0;
    for (const Fact& argument : values(item.source->u1.pFuncArg)) {
      graph_.extend(item.argumentSources, argument.sources);
      uses_.expect(argument, typesOfTableArgument(item.table, position++), NullUse::kPointless);
    }
  }
}

// json_each(x) can be written as json_each WHERE json = x. SQLite finds such a term through subqueries, views
// and EXISTS, so any equality with the column counts, wherever it is written.
void Analyzer::passArgument(const Fact& column, FlowGraph::Set sources) {
  if (column.receivers == FlowGraph::kEmpty) return;
  for (const int receiver : graph_.members(column.receivers)) graph_.extend(receiver, sources);
}

}  // namespace origin
