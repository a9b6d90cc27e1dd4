// The entry points for each kind of statement, and the descriptor that comes of them.
#include "analysis/query/analyzer.h"
#include "sqlite/scoped.h"

namespace origin {

Analyzer::Analyzer(Parse* parse, const Signatures& declared)
    : parse_(parse),
      functions_(parse->db, declared),
      columns_(parse->db, graph_,
               [this](Table* table, const Expr* sql) { return generatedColumn(table, sql); }),
      scopes_(columns_, functions_),
      written_(uses_) {}

void Analyzer::onResult(Select* result) {
  const ScopedValue current(scopes_.result, result);
  const Relation rows = select(result);
  resultColumns_.reserve(rows.columns.size());
  for (const Fact& fact : rows.columns) {
    ResultColumn& column = resultColumns_.emplace_back();
    column.origin = columns_.publish(fact.origin);
    column.declaredLike = columns_.publish(fact.declaredLike);
    if (fact.from) column.from = fact.from;
    const std::vector<ColumnId> sources = graph_.members(fact.sources);
    const TypeSet types = conversions_.apply(fact.types, sources);
    column.sources.reserve(sources.size());
    for (const ColumnId source : sources) column.sources.push_back(columns_.publish(source));
    column.types = types.expected;
    column.typesGuaranteed = types.possible == types.expected;
    column.nullable = fact.nullable;
  }
}

void Analyzer::onValuesRow(const Subquery* list, const ExprList* row) {
  const std::vector<Fact> facts = values(row);
  const auto [entry, isFirst] = valueLists_.try_emplace(list->regReturn, Relation{facts, true});
  for (size_t index = 0; !isFirst && index < facts.size(); index++) {
    merge(entry->second.columns[index], facts[index]);
  }
}

void Analyzer::onInsertRow(Table* table, const IdList* columns, const ExprList* row) {
  written_.insert(table, columns, values(row));
}

void Analyzer::onInsertSelect(Table* table, const IdList* columns, Select* rows) {
  const SrcList* from = rows->pSrc;
  if (!rows->pPrior && from->nSrc == 1 && from->a[0].fg.viaCoroutine) {
    return written_.insert(table, columns, rowsOf(from->a[0]).columns);
  }
  // What sqlite3Select is about to do first, and does only once.
  sqlite3SelectPrep(parse_, rows, nullptr);
  if (!parse_->nErr) written_.insert(table, columns, select(rows).columns);
}

void Analyzer::onChange(const SrcList* target, const ExprList* assignments, const Expr* where,
                        const Upsert* upsert) {
  Scope scope;
  scope.items = fromItems(target);
  const ScopeStack::Entered entered(scopes_, scope);
  const ScopedValue current(upsert_, upsert);
  for (int index = 0; index < countOf(assignments); index++) {
    written_.update(target->a[0].pSTab, assignments->a[index].zEName, value(assignments->a[index].pExpr));
  }
  visitFilter(where);
}

void Analyzer::onUpdateFrom(Table* table, const ExprList* assignments, Select* rows) {
  sqlite3SelectPrep(parse_, rows, nullptr);
  if (parse_->nErr) return;
  const Relation relation = select(rows);
  const size_t keyCount = relation.columns.size() - countOf(assignments);
  for (int index = 0; index < countOf(assignments); index++) {
    written_.update(table, assignments->a[index].zEName, relation.columns[keyCount + index]);
  }
}

void Analyzer::complete(Descriptor& descriptor) {
  uses_.applyTo(descriptor.parameters, graph_);
  // A PRAGMA or EXPLAIN has columns that no SELECT accounts for.
  if (resultColumns_.size() != descriptor.columns.size()) return;
  for (size_t index = 0; index < resultColumns_.size(); index++) {
    resultColumns_[index].name = std::move(descriptor.columns[index].name);
  }
  descriptor.columns = std::move(resultColumns_);
  descriptor.tableColumns = columns_.takePublished();
}

}  // namespace origin
