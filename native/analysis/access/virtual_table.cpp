#include "analysis/access/virtual_table.h"

#include <cstring>

namespace origin::tracing {
namespace {

Table* findInSchema(const Schema* schema, const std::string& name) {
  return static_cast<Table*>(sqlite3HashFind(&schema->tblHash, name.c_str()));
}

// SQLite goes by the name alone, but a full-text table's external content may well be called %_content.
bool isShadowOf(Resolver& resolver, Table* owner, const Table* table) {
  sqlite3* db = resolver.parse()->db;
  if (!sqlite3IsShadowTableOf(db, owner, table->zName) || !resolver.connect(owner)) return false;
  const VirtualTable module(owner);
  const char* suffix = table->zName + std::strlen(owner->zName);
  return !module.isFullText() || module.ownsContent || !sameName(suffix, "_content");
}

}  // namespace

// FTS3's hidden columns are the handle, docid and the language.
std::optional<int> VirtualTable::languageColumn() const {
  return hasLanguageColumn ? std::optional(indexableColumns + 2) : std::nullopt;
}

bool VirtualTable::isStored(int column) const {
  return !isFullText() || column < indexableColumns || column == keyColumn() || column == languageColumn();
}

std::vector<int> VirtualTable::storedColumns() const {
  std::vector<int> columns;
  for (int column = 0; column < table->nCol; column++) {
    if (isStored(column)) columns.push_back(column);
  }
  if (keyColumn() == kRowid && HasRowid(table)) columns.push_back(kRowid);
  return columns;
}

void VirtualTable::addStoredColumnsTo(ColumnSet& columns) const {
  for (const int column : storedColumns()) columns.add(column);
}

std::optional<std::string> VirtualTable::functionNamedBy(std::string_view option) const {
  constexpr int kFirstArgument = 3;
  std::optional<std::string> name;
  for (int index = kFirstArgument; kind == kFts3Module && ownsContent && index < table->u.vtab.nArg;
       index++) {
    const char* argument = table->u.vtab.azArg[index];
    if (sqlite3_strnicmp(argument, option.data(), static_cast<int>(option.size())) != 0) continue;
    std::string value = argument + option.size();
    sqlite3Dequote(value.data());
    name = value.c_str();
  }
  return name;
}

Table* ownerOfShadow(Resolver& resolver, const Table* table) {
  if (!IsOrdinaryTable(table)) return nullptr;
  for (const char* end = std::strchr(table->zName, '_'); end; end = std::strchr(end + 1, '_')) {
    Table* owner = findInSchema(table->pSchema, std::string(table->zName, end - table->zName));
    if (owner && IsVirtual(owner) && isShadowOf(resolver, owner, table)) return owner;
  }
  return nullptr;
}

bool hasDependantsOnShadows(Resolver& resolver, Table* owner) {
  for (const char* suffix : {"_config", "_content", "_data", "_docsize", "_idx", "_node", "_parent", "_rowid",
                             "_segdir", "_segments", "_stat"}) {
    Table* shadow = findInSchema(owner->pSchema, std::string(owner->zName) + suffix);
    if (!shadow || !isShadowOf(resolver, owner, shadow)) continue;
    if (sqlite3TriggerList(resolver.parse(), shadow) || sqlite3FkReferences(shadow)) return true;
    for (const Index* index = shadow->pIndex; index; index = index->pNext) {
      if (index->idxType == SQLITE_IDXTYPE_APPDEF) return true;
    }
  }
  return false;
}

}  // namespace origin::tracing
