#include "analysis/catalog/catalog.h"

#include <algorithm>
#include <utility>

#include "analysis/catalog/table_constraints.h"
#include "analysis/describe/describe.h"
#include "analysis/engine/schema_access.h"
#include "analysis/engine/table_column.h"
#include "analysis/engine/tokens.h"
#include "analysis/query/infer_columns.h"

namespace origin {
namespace {

// Between the module's name and its arguments, SQLite keeps the names of the database and the table.
constexpr int kFirstModuleArgument = 3;

// SQLite goes by the name alone, but with content=docs_content, that table is the user's own.
bool isShadow(const Table* table) {
  if (!(table->tabFlags & TF_Shadow)) return false;
  const std::string_view name = table->zName;
  const std::string ownerName(name.substr(0, name.rfind('_')));
  const auto* owner = static_cast<Table*>(sqlite3HashFind(&table->pSchema->tblHash, ownerName.c_str()));
  for (int index = kFirstModuleArgument; owner && IsVirtual(owner) && index < owner->u.vtab.nArg; index++) {
    const std::vector<SqlToken> option = tokenize(owner->u.vtab.azArg[index]);
    const auto says = [&](size_t position, const char* word) {
      return sameName(unquoted(option[position]).c_str(), word);
    };
    if (option.size() == 3 && says(0, "content") && says(2, table->zName)) return false;
  }
  return true;
}

TableInfo::Kind kindOf(const Table* table) {
  if (IsView(table)) return TableInfo::Kind::kView;
  if (IsVirtual(table)) return TableInfo::Kind::kVirtual;
  return isShadow(table) ? TableInfo::Kind::kShadow : TableInfo::Kind::kTable;
}

bool isInternal(const Table* table) {
  return isShadow(table) || sqlite3_strnicmp(table->zName, "sqlite_", 7) == 0;
}

std::string sqlOf(const Table* table) {
  if (!isOneOf(table->zName, {"sqlite_master", "sqlite_temp_master"})) return storedSqlOf(table);
  // SQLite makes these from a statement that calls them "x".
  return "CREATE TABLE " + std::string(table->zName) +
         "(type text,name text,tbl_name text,rootpage int,sql text)";
}

TriggerInfo triggerOf(const Trigger* trigger, const Table* table) {
  // SQLite records INSTEAD OF as BEFORE.
  const char* timing = IsView(table) ? "instead of" : trigger->tr_tm == TRIGGER_BEFORE ? "before" : "after";
  const char* event = trigger->op == TK_INSERT ? "insert" : trigger->op == TK_UPDATE ? "update" : "delete";
  return {trigger->zName, timing, event, storedSqlOf(trigger)};
}

bool isFaultOfStatement(const Error& error) {
  return error.code.rfind("SQLITE_ERROR", 0) == 0 || error.code == "SQLITE_TOOBIG" ||
         error.code == "SQLITE_CORRUPT_VTAB";
}

}  // namespace

TableInfo Catalog::table(const std::string& name, const OptionalText& database) {
  sqlite3* db = connection_.handle();
  const std::string home =
      db->aDb[sqlite3SchemaToIndex(db, requireTable(db, name, database)->pSchema)].zDbSName;
  const Snapshot snapshot = holdSnapshot(home);
  return read(home, name);
}

std::vector<std::string> Catalog::tableNames(const std::string& database, bool withInternal) const {
  sqlite3* db = connection_.handle();
  std::vector<std::string> names;
  forEachIn<Table>(db->aDb[requireDatabase(db, database)].pSchema->tblHash, [&](const Table* table) {
    if (withInternal || !isInternal(table)) names.push_back(table->zName);
  });
  std::sort(names.begin(), names.end());
  return names;
}

std::string Catalog::forEachTable(const std::string& database, bool withInternal,
                                  const std::function<void(const TableInfo&)>& use) {
  sqlite3* db = connection_.handle();
  const std::string home = db->aDb[requireDatabase(db, database)].zDbSName;
  const Snapshot snapshot = holdSnapshot(home);
  for (const std::string& name : tableNames(home, withInternal)) use(read(home, name));
  return home;
}

// While the snapshot lives, compiling a view cannot bring in another version of the schema.
Snapshot Catalog::holdSnapshot(const std::string& database) {
  sqlite3* db = connection_.handle();
  // Only a temp view can read another database.
  Snapshot snapshot = database == "temp" ? Snapshot(db) : Snapshot(db, database);
  watch_.refreshWithinSnapshot();
  return snapshot;
}

TableInfo Catalog::read(const std::string& database, const std::string& name) {
  Table* table = requireTable(connection_.handle(), name, database);
  TableInfo info;
  info.database = database;
  info.name = table->zName;
  info.kind = kindOf(table);
  info.sql = sqlOf(table);
  readTriggers(table, info);
  if (IsView(table)) {
    readViewColumns(info);
    return info;
  }
  if (IsVirtual(table)) {
    char** const words = table->u.vtab.azArg;
    info.module = {words[0],
                   std::vector<std::string>(words + kFirstModuleArgument, words + table->u.vtab.nArg)};
  }
  info.problem = loadColumns(connection_.handle(), table);
  if (!info.problem) readTableColumns(table, info);
  return info;
}

void Catalog::readViewColumns(TableInfo& info) {
  Descriptor& rows = info.viewRows.owner;
  try {
    rows = describeView(connection_, info.database, info.name, declared_);
  } catch (const Error& error) {
    if (!isFaultOfStatement(error)) throw;
    info.problem = error.what();
  }
  // A compile that noticed a change in another database has unloaded the temp schema too.
  watch_.refreshWithinSnapshot();
  if (info.problem) return;
  sqlite3* db = connection_.handle();
  Table* view = requireTable(db, info.name, info.database);
  if ((info.problem = loadColumns(db, view))) return;
  for (int index = 0; index < view->nCol; index++) {
    const ResultColumn& result = rows.columns.at(index);
    info.columns.push_back({view->aCol[index].zCnName, {}});
    ColumnDefinition& column = info.columns.back().definition;
    column.declaration = declarationOf(view, index);
    // SQLite's own type for a view's column is often made up from its affinity.
    column.declaration.declaredType =
        result.declaredLike.id == kNoColumn
            ? std::nullopt
            : rows.tableColumns[result.declaredLike.id].declaration.declaredType;
    column.values = result.values;
    column.nullable = result.nullable;
  }
}

void Catalog::readTableColumns(Table* table, TableInfo& info) {
  sqlite3* db = connection_.handle();
  info.strict = table->tabFlags & TF_Strict;
  info.withoutRowid = !HasRowid(table);
  TableText text = cutTableText(IsVirtual(table) ? "" : info.sql.c_str(), table->nCol);
  info.columns.resize(table->nCol);
  for (int index = 0; index < table->nCol; index++) {
    const int flags = table->aCol[index].colFlags;
    info.columns[index].name = table->aCol[index].zCnName;
    ColumnDefinition& column = info.columns[index].definition;
    column.declaration = declarationOf(table, index);
    column.rowidAlias = index == table->iPKey && IsOrdinaryTable(table);
    column.hidden = flags & COLFLAG_HIDDEN;
  }
  inferColumns(db, table, declared_, info.columns);
  for (auto& [index, value] : text.defaultsByColumn)
    info.columns[index].definition.defaultValue = asStored(db, std::move(value), table->aCol[index].affinity);
  for (auto& [index, sql] : text.generatedByColumn) {
    const bool isStored = table->aCol[index].colFlags & COLFLAG_STORED;
    info.columns[index].definition.generated = {std::move(sql), isStored};
  }
  readConstraints(table, text, info);
}

void Catalog::readTriggers(const Table* table, TableInfo& info) {
  for (const Trigger* trigger = table->pTrigger; trigger; trigger = trigger->pNext) {
    if (trigger->pSchema == table->pSchema) info.triggers.push_back(triggerOf(trigger, table));
  }
  // A temp trigger can be on a table of another database, which then does not link to it.
  const Schema* temp = connection_.handle()->aDb[kTempDatabase].pSchema;
  forEachIn<Trigger>(temp->trigHash, [&](const Trigger* trigger) {
    if (table->pSchema != temp && trigger->pTabSchema == table->pSchema &&
        sameName(trigger->table, table->zName)) {
      info.triggers.push_back(triggerOf(trigger, table));
    }
  });
  std::sort(info.triggers.begin(), info.triggers.end(),
            [](const TriggerInfo& first, const TriggerInfo& second) { return first.name < second.name; });
}

}  // namespace origin
