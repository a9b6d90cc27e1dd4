#include "analysis/access/table_reads.h"

#include <algorithm>
#include <cstring>

namespace origin::tracing {

TableReads::Source& TableReads::sourceOf(Table* table) {
  const auto [entry, isNew] = sources_.try_emplace(table);
  Source& source = entry->second;
  if (isNew && IsVirtual(table)) source.module.emplace(table);
  if (isNew) source.owner = ownerOfShadow(trace_.resolver, table);
  return source;
}

void TableReads::rows(Table* table) {
  Source& source = sourceOf(table);
  if (std::exchange(source.rowsAreRead, true)) return;
  if (source.owner) return everything(source.owner);
  if (source.module) return openVirtual(source);

  trace_.found.read(table);
}

void TableReads::column(Table* table, int column) {
  Source& source = sourceOf(table);
  if (!source.rowsAreRead) rows(table);
  if (source.owner) return;
  if (source.module) return virtualColumn(source, column);
  if (!trace_.found.read(table).add(column) || !isGenerated(table, column)) return;
  trace_.later([this, table, column] {
    const Expr* definition = definitionOf(table, column);
    if (isComputedOnRead(table, column)) trace_.found.callsIn(definition);
    forEachColumnIn(definition, [&](int input) { this->column(table, input); });
  });
}

void TableReads::everything(Table* table) {
  for (const int stored : moduleOf(table).storedColumns()) column(table, stored);
}

void TableReads::searchable(Table* table) {
  const VirtualTable& module = moduleOf(table);
  for (int index = 0; index < module.indexableColumns; index++) {
    if (!module.isFullText() || module.isIndexed(index)) column(table, index);
  }
}

void TableReads::match(Table* table, int index, const Expr* query) {
  const VirtualTable& module = moduleOf(table);
  // In FTS3 and FTS4, `a MATCH 'b:word'` searches b. In FTS5 it finds nothing.
  const bool namesNoColumn = query->op == TK_STRING && !std::strchr(query->u.zToken, ':');
  const bool isTextColumn = module.isFullText() && index != kRowid && index < module.indexableColumns;
  if (!isTextColumn || (module.kind == kFts3Module && !namesNoColumn)) searchable(table);
  if (!module.isHandle(index)) column(table, index);
}

void TableReads::auxiliaryCall(Table* table, const Expr* call) {
  const VirtualTable& module = moduleOf(table);
  const char* name = call->u.zToken;
  if (isOneOf(name, {"bm25", "matchinfo", "offsets"})) return searchable(table);
  if (!isOneOf(name, {"highlight", "snippet"})) return everything(table);
  const ExprList* arguments = call->x.pList;
  const Expr* shown = module.kind == kFts5Module && arguments->nExpr > 1 ? arguments->a[1].pExpr : nullptr;
  const bool isKnown =
      shown && ExprHasProperty(shown, EP_IntValue) && shown->u.iValue < module.indexableColumns;
  isKnown ? column(table, shown->u.iValue) : allText(table);
}

void TableReads::allText(Table* table) {
  for (int text = 0; text < moduleOf(table).indexableColumns; text++) column(table, text);
}

void TableReads::openVirtual(Source& source) {
  const VirtualTable& module = *source.module;
  if (module.kind == kComputedModule) return;
  trace_.found.read(module.table);
  if (module.kind == kOpaqueModule) trace_.found.markIncomplete();
  if (module.kind == kVocabularyModule) openVocabulary(module);
  if (const auto function = module.functionNamedBy("uncompress=")) trace_.found.call(function->c_str());
  // A search is always within one language.
  if (const auto language = module.languageColumn()) column(module.table, *language);
  // Later, since the resolver may be in the middle of another statement.
  if (module.content) trace_.later([this, &source] { openContent(source); });
}

void TableReads::openContent(Source& source) {
  const VirtualTable& module = *source.module;
  const Table* table = module.table;
  const std::vector<int> stored = module.storedColumns();
  std::vector<const char*> names;
  for (const int column : stored) {
    names.push_back(column == module.keyColumn() ? module.contentRowid : table->aCol[column].zCnName);
  }
  trace_.resolver.begin();
  const char* database = databaseOf(trace_.db, table);
  source.content = trace_.resolver.columnsOf(database, module.contentTable().c_str(), names);
  if (!source.content) return;
  source.query = &newQuery();
  source.query->needRows(source.content);
  // The module fetches all the columns of a row, which it finds by its key.
  source.query->checkUnusedResults(source.content);
  for (size_t position = 0; position < stored.size(); position++) {
    if (stored[position] == module.keyColumn() || source.fetched.count(stored[position])) {
      source.query->needResult(source.content, static_cast<int>(position));
    }
  }
}

Table* TableReads::textOf(const VirtualTable& vocabulary) {
  Table* table = sqlite3FindTable(trace_.db, vocabulary.sourceTable, vocabulary.sourceDatabase);
  const bool isText =
      table && IsVirtual(table) && trace_.resolver.connect(table) && moduleOf(table).isFullText();
  return isText ? table : nullptr;
}

void TableReads::openVocabulary(const VirtualTable& vocabulary) {
  Table* table = textOf(vocabulary);
  if (!table) return trace_.found.markIncomplete();
  rows(table);
  searchable(table);
  if (vocabulary.listsRowids) column(table, kRowid);
}

void TableReads::virtualColumn(Source& source, int column) {
  const VirtualTable& module = *source.module;
  if (module.kind == kComputedModule) return;
  if (column == kRowid) column = module.keyColumn();
  if (module.isHandle(column)) return everything(module.table);
  // FTS5's `rank` can be set to any auxiliary function, such as highlight() of an unindexed column.
  if (!module.isStored(column)) return allText(module.table);
  trace_.found.read(module.table).add(column);
  if (!module.content || !source.fetched.insert(column).second || !source.content) return;
  const std::vector<int> stored = module.storedColumns();
  const auto position = std::find(stored.begin(), stored.end(), column) - stored.begin();
  source.query->needResult(source.content, static_cast<int>(position));
}

}  // namespace origin::tracing
