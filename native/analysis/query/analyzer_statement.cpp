// The entry points for each kind of statement, and the descriptor that comes of them.
#include "analysis/engine/resolve_quietly.h"
#include "analysis/query/analyzer.h"
#include "sqlite/scoped.h"

namespace origin {

Analyzer::Analyzer(Parse* parse, const Signatures& declared)
    : parse_(parse),
      functions_(parse->db, declared),
      sets_(graph_),
      columns_(parse->db, graph_, sets_,
               [this](Table* table, const Expr* sql) { return generatedColumn(table, sql); }),
      scopes_(columns_, functions_, graph_, sets_),
      factTables_{
          graph_, sets_, shapes_,
          [this](ColumnId first, ColumnId second) { return columns_.haveSameDeclaredType(first, second); }},
      switches_(scopes_, graph_, sets_),
      uses_(graph_, sets_),
      written_(columns_, uses_, graph_),
      results_(columns_, conversions_, factTables_) {}

void Analyzer::onResult(Select* result) {
  const ScopedValue current(scopes_.result, result);
  Relation rows = select(result);
  for (int index = 0; index < countOf(result->pEList); index++) {
    Fact& fact = rows.columns[index];
    if (fact.isMarkedReal && sqlite3ExprAffinity(result->pEList->a[index].pExpr) != SQLITE_AFF_REAL) {
      fact.types |= TypeSet::exactly(kInteger);
    }
  }
  results_.publish(rows.columns);
}

void Analyzer::onValuesRow(const Subquery* list, const ExprList* row) {
  const List<Fact> facts = values(row);
  const auto [entry, isFirst] = valueLists_.try_emplace(list->regReturn, Relation{facts});
  for (size_t index = 0; !isFirst && index < facts.size(); index++) {
    merge(entry->second.columns[index], facts[index]);
  }
}

void Analyzer::onInsertRow(Table* table, const IdList* columns, const ExprList* row) {
  written_.insert(table, columns, values(row));
}

void Analyzer::onInsertSelect(Table* table, const IdList* columns, Select* rows) {
  if (const SrcItem* list = constantRowsOf(rows))
    return written_.insert(table, columns, rowsOf(*list).columns);
  const ScopedValue<const Select*> inserted(insertedRows_, rows);
  if (resolveEarly(parse_, rows)) written_.insert(table, columns, select(rows).columns);
}

void Analyzer::onChange(const SrcList* target, const ExprList* assignments, const Expr* where) {
  Scope scope;
  scope.items = fromItems(target);
  const ScopeStack::Entered entered(scopes_, scope);
  for (int index = 0; index < countOf(assignments); index++) {
    written_.update(target->a[0].pSTab, assignments->a[index].zEName, value(assignments->a[index].pExpr));
  }
  visitFilter(where, !upsert_);
  if (assignments && !upsert_) requireParametersOf(where);
}

// SQLite compiles a clause only where its conflict can arise, so this resolves a copy of each.
void Analyzer::onUpsert(Upsert* upsert) {
  sqlite3* db = parse_->db;
  ExprList* assignments = sqlite3ExprListDup(db, upsert->pUpsertSet, 0);
  Expr* where = sqlite3ExprDup(db, upsert->pUpsertWhere, 0);
  const AtScopeEnd freeCopies([&] {
    sqlite3ExprListDelete(db, assignments);
    sqlite3ExprDelete(db, where);
  });
  NameContext names{};
  names.pParse = parse_;
  names.pSrcList = upsert->pUpsertSrc;
  names.uNC.pUpsert = upsert;
  names.ncFlags = NC_UUpsert;
  const auto resolve = [&] {
    if (!db->mallocFailed && !sqlite3ResolveExprListNames(&names, assignments))
      sqlite3ResolveExprNames(&names, where);
  };
  if (!resolveQuietly(parse_, resolve)) return;
  const ScopedValue<const Upsert*> current(upsert_, upsert);
  onChange(upsert->pUpsertSrc, assignments, where);
}

void Analyzer::onViewRows(Select* rows) {
  if (resolveEarly(parse_, rows)) select(rows);
}

void Analyzer::onUpdateFrom(Table* table, const ExprList* assignments, Select* rows) {
  if (!resolveEarly(parse_, rows)) return;
  const Relation relation = select(rows);
  const size_t keyCount = relation.columns.size() - countOf(assignments);
  for (int index = 0; index < countOf(assignments); index++) {
    written_.update(table, assignments->a[index].zEName, relation.columns[keyCount + index]);
  }
}

List<FlowGraph::Set> Analyzer::sourcesOf(const Select* rows, Inputs& inputs) {
  const ScopedValue current(inputs_, &inputs);
  List<FlowGraph::Set> sources;
  for (const Fact& column : select(rows).columns) sources.push_back(column.sources);
  return sources;
}

void Analyzer::complete(Descriptor& descriptor) {
  uses_.applyTo(descriptor.parameters);
  descriptor.tableColumns = columns_.takePublished();
  results_.moveTo(descriptor);
}

}  // namespace origin
