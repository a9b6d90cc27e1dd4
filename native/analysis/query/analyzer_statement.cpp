// The entry points for each kind of statement, and the descriptor that comes of them.
#include "analysis/engine/table_column.h"
#include "analysis/query/analyzer.h"
#include "analysis/rules/type_rules.h"
#include "sqlite/scoped.h"

namespace origin {

void Analyzer::onResult(Select* result) {
  const ScopedValue current(result_, result);
  const Relation rows = select(result);
  found_.columns.reserve(rows.columns.size());
  found_.tableColumns.reserve(tableColumns_.size());
  for (const Fact& fact : rows.columns) {
    ResultColumn& column = found_.columns.emplace_back();
    column.origin = {publish(fact.origin)};
    column.declaredLike = {publish(fact.declaredLike)};
    if (fact.from) column.from = fact.from;
    const std::vector<ColumnId> sources = graph_.members(fact.sources);
    const TypeSet types = conversions_.apply(fact.types, sources);
    column.sources.reserve(sources.size());
    for (const ColumnId source : sources) column.sources.push_back({publish(source)});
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
  noteInsert(table, columns, values(row));
}

void Analyzer::onInsertSelect(Table* table, const IdList* columns, Select* rows) {
  const SrcList* from = rows->pSrc;
  if (!rows->pPrior && from->nSrc == 1 && from->a[0].fg.viaCoroutine) {
    return noteInsert(table, columns, rowsOf(from->a[0]).columns);
  }
  // What sqlite3Select is about to do first, and does only once.
  sqlite3SelectPrep(parse_, rows, nullptr);
  if (!parse_->nErr) noteInsert(table, columns, select(rows).columns);
}

void Analyzer::onChange(const SrcList* target, const ExprList* assignments, const Expr* where,
                        const Upsert* upsert) {
  Scope scope;
  scope.items = fromItems(target);
  const EnteredScope entered(*this, scope);
  const ScopedValue current(upsert_, upsert);
  for (int index = 0; index < countOf(assignments); index++) {
    noteAssigned(value(assignments->a[index].pExpr), target->a[0].pSTab, assignments->a[index].zEName, false);
  }
  visitFilter(where);
}

void Analyzer::onUpdateFrom(Table* table, const ExprList* assignments, Select* rows) {
  sqlite3SelectPrep(parse_, rows, nullptr);
  if (parse_->nErr) return;
  const Relation relation = select(rows);
  const size_t keyCount = relation.columns.size() - countOf(assignments);
  for (int index = 0; index < countOf(assignments); index++) {
    noteAssigned(relation.columns[keyCount + index], table, assignments->a[index].zEName, false);
  }
}

void Analyzer::complete(Descriptor& descriptor) {
  uses_.applyTo(descriptor.parameters, graph_);
  // A PRAGMA or EXPLAIN has columns that no SELECT accounts for.
  if (found_.columns.size() != descriptor.columns.size()) return;
  for (size_t index = 0; index < found_.columns.size(); index++) {
    found_.columns[index].name = std::move(descriptor.columns[index].name);
  }
  descriptor.columns = std::move(found_.columns);
  descriptor.tableColumns = std::move(found_.tableColumns);
}

ColumnId Analyzer::publish(ColumnId id) {
  if (id == kNoColumn) return id;
  TableColumn& column = tableColumns_[id];
  if (column.published == kNoColumn) {
    column.published = static_cast<ColumnId>(found_.tableColumns.size());
    found_.tableColumns.emplace_back(metadataOf(parse_->db, column.table, column.index)).copyText();
  }
  return column.published;
}

// SQLite has not yet checked the names, or that there are as many values as columns.
void Analyzer::noteInsert(Table* table, const IdList* columns, const std::vector<Fact>& values) {
  auto next = values.begin();
  if (columns) {
    for (int index = 0; index < columns->nId && next != values.end(); index++) {
      noteAssigned(*next++, table, columns->a[index].zName, true);
    }
    return;
  }
  for (int index = 0; index < table->nCol && next != values.end(); index++) {
    if (!(table->aCol[index].colFlags & COLFLAG_NOINSERT)) noteStored(*next++, table, index, true);
  }
}

void Analyzer::noteAssigned(const Fact& value, Table* table, const char* column, bool inserting) {
  const int index = sqlite3ColumnIndex(table, column);
  noteStored(value, table, index < 0 ? kRowid : index, inserting);
}

void Analyzer::noteStored(const Fact& value, const Table* table, int index, bool inserting) {
  // Inserting NULL as the rowid asks for a new one.
  const bool assignsItself = inserting && (index == kRowid || index == table->iPKey);
  const bool refusesNull = isDeclaredNonNull(table, index) && !assignsItself;
  uses_.add(value, typesOfColumn(table, index).expected, refusesNull ? NullUse::kRefused : NullUse::kAllowed);
}

}  // namespace origin
