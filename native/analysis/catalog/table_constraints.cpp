#include "analysis/catalog/table_constraints.h"

#include <algorithm>
#include <cstring>

#include "analysis/engine/schema_access.h"

namespace origin {
namespace {

std::vector<std::string> primaryKeyOf(const Table* table) {
  if (table->iPKey >= 0) return {table->aCol[table->iPKey].zCnName};
  std::vector<std::string> columns;
  const Index* index = sqlite3PrimaryKeyIndex(const_cast<Table*>(table));
  for (int key = 0; index && key < index->nKeyCol; key++) {
    const char* name = table->aCol[index->aiColumn[key]].zCnName;
    if (std::find(columns.begin(), columns.end(), name) == columns.end()) columns.push_back(name);
  }
  return columns;
}

ForeignKeyInfo::Action actionOf(int action) {
  using Action = ForeignKeyInfo::Action;
  switch (action) {
    case OE_Restrict: return Action::kRestrict;
    case OE_SetNull: return Action::kSetNull;
    case OE_SetDflt: return Action::kSetDefault;
    case OE_Cascade: return Action::kCascade;
    default: return Action::kNone;
  }
}

// Null for ABORT, which is what happens with no clause.
const char* nameOfResolution(int onError) {
  switch (onError) {
    case OE_Rollback: return "rollback";
    case OE_Fail: return "fail";
    case OE_Ignore: return "ignore";
    case OE_Replace: return "replace";
    default: return nullptr;
  }
}

List<const Index*> indexesByName(const Table* table) {
  List<const Index*> indexes;
  for (const Index* index = table->pIndex; index; index = index->pNext) indexes.push_back(index);
  std::sort(indexes.begin(), indexes.end(), [](const Index* first, const Index* second) {
    return std::strcmp(first->zName, second->zName) < 0;
  });
  return indexes;
}

// `indexes` are those of `info`, in the same order.
void readConflictClauses(const Table* table, const List<const Index*>& indexes, TableInfo& info) {
  for (int index = 0; index < table->nCol; index++) {
    if (const char* action = nameOfResolution(table->aCol[index].notNull))
      info.conflictClauses.push_back({"not null", {table->aCol[index].zCnName}, {}, action});
  }
  if (const char* action = table->iPKey < 0 ? nullptr : nameOfResolution(table->keyConf))
    info.conflictClauses.push_back({"primary key", primaryKeyOf(table), {}, action});
  for (size_t position = 0; position < indexes.size(); position++) {
    const char* action = nameOfResolution(indexes[position]->onError);
    if (!action) continue;
    const IndexInfo& index = info.indexes[position];
    ConflictClause clause{
        IsPrimaryKeyIndex(indexes[position]) ? "primary key" : "unique", {}, index.name, action};
    for (const IndexInfo::Key& key : index.keys) clause.columns.push_back(key.column.value());
    info.conflictClauses.push_back(std::move(clause));
  }
}

// In `a || b COLLATE x`, the collation belongs to b, not to the key.
std::vector<int> collateCountsOf(const Index* index) {
  std::vector<int> counts(index->nKeyCol);
  for (int key = 0; index->aColExpr && key < index->nKeyCol; key++) {
    for (const Expr* expr = index->aColExpr->a[key].pExpr; expr->op == TK_COLLATE; expr = expr->pLeft)
      counts[key]++;
  }
  return counts;
}

// Where the parent exists, its names are spelled as it spells them, so that they can be compared.
ForeignKeyInfo foreignKeyOf(const FKey* key) {
  const Table* child = key->pFrom;
  auto* parent = static_cast<Table*>(sqlite3HashFind(&child->pSchema->tblHash, key->zTo));
  ForeignKeyInfo info{};
  info.parentTable = parent ? parent->zName : key->zTo;
  // A view's columns may not be loaded.
  if (parent && !IsOrdinaryTable(parent)) parent = nullptr;
  info.onDelete = actionOf(key->aAction[0]);
  info.onUpdate = actionOf(key->aAction[1]);
  info.deferred = key->isDeferred;
  for (int part = 0; part < key->nCol; part++) {
    info.columns.push_back(child->aCol[key->aCol[part].iFrom].zCnName);
    if (const char* target = key->aCol[part].zCol) {
      const int index = parent ? sqlite3ColumnIndex(parent, target) : -1;
      info.parentColumns.push_back(index < 0 ? target : parent->aCol[index].zCnName);
    }
  }
  if (info.parentColumns.empty() && parent) info.parentColumns = primaryKeyOf(parent);
  return info;
}

bool createdIndex(const TableText::Key& constraint, const Index* index) {
  if (constraint.isPrimary != IsPrimaryKeyIndex(index)) return false;
  if (constraint.isPrimary) return true;
  if (constraint.parts.size() != index->nKeyCol) return false;
  for (int key = 0; key < index->nKeyCol; key++) {
    const TableText::Key::Part& part = constraint.parts[key];
    Column* column = &index->pTable->aCol[index->aiColumn[key]];
    const char* collation = part.collation ? part.collation->c_str() : sqlite3ColumnColl(column);
    if (!sameName(part.column.c_str(), column->zCnName)) return false;
    if (!sameName(collation ? collation : "BINARY", index->azColl[key])) return false;
  }
  return true;
}

IndexInfo indexOf(const Index* index, const TableText& tableText) {
  IndexInfo info{};
  info.name = index->zName;
  info.unique = IsUniqueIndex(index);
  IndexText text;
  if (index->idxType == SQLITE_IDXTYPE_APPDEF) {
    info.createdBy = IndexInfo::Creator::kIndex;
    if (index->aColExpr || index->pPartIdxWhere)
      text = cutIndexText(storedSqlOf(index), collateCountsOf(index));
    info.where = text.where;
  } else {
    info.createdBy = IsPrimaryKeyIndex(index) ? IndexInfo::Creator::kPrimaryKey : IndexInfo::Creator::kUnique;
    // Equal constraints share one index.
    for (const TableText::Key& constraint : tableText.namedKeys) {
      if (!info.constraintName && createdIndex(constraint, index)) {
        info.constraintName = constraint.name;
      }
    }
  }
  for (int position = 0; position < index->nKeyCol; position++) {
    IndexInfo::Key key{{}, {}, index->aSortOrder[position] != SQLITE_SO_ASC, index->azColl[position]};
    if (const int column = index->aiColumn[position]; column != XN_EXPR) {
      key.column = index->pTable->aCol[column == XN_ROWID ? index->pTable->iPKey : column].zCnName;
    } else {
      key.expression = text.keys.at(position);
    }
    info.keys.push_back(std::move(key));
  }
  return info;
}

}  // namespace

void readConstraints(const Table* table, const TableText& text, TableInfo& info) {
  if (auto columns = primaryKeyOf(table); !columns.empty()) info.primaryKey = {{}, std::move(columns)};
  if (!IsOrdinaryTable(table)) return;
  for (const TableText::Key& key : text.namedKeys) {
    if (key.isPrimary && info.primaryKey) info.primaryKey->name = key.name;
  }

  for (const FKey* key = table->u.tab.pFKey; key; key = key->pNextFrom)
    info.foreignKeys.push_back(foreignKeyOf(key));
  std::reverse(info.foreignKeys.begin(), info.foreignKeys.end());
  for (size_t index = 0; index < info.foreignKeys.size(); index++) {
    info.foreignKeys[index].name = text.foreignKeyNames.at(index);
  }

  const List<const Index*> indexes = indexesByName(table);
  info.indexes.reserve(indexes.size());
  for (const Index* index : indexes) info.indexes.push_back(indexOf(index, text));
  readConflictClauses(table, indexes, info);

  for (const TableText::Check& check : text.checks) {
    OptionalText column;
    if (check.column) column = table->aCol[*check.column].zCnName;
    info.checks.push_back({check.name, check.sql, column});
  }
}

}  // namespace origin
