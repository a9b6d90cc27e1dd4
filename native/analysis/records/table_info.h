// The catalog's records. lib/types/schema.ts documents the fields.
#pragma once

#include "analysis/records/descriptor.h"

namespace origin {

using OptionalText = std::optional<std::string>;

struct DefaultInfo {
  enum class Literal { kNone, kNull, kText, kNumber };
  std::string sql;
  Literal literal = Literal::kNone;
  // The string without quotes, or the number as it is written.
  std::string literalText = {};
};

struct ColumnInfo {
  Declaration declaration;
  bool rowidAlias = false;
  bool nullable = true;
  bool hidden = false;
  std::optional<DefaultInfo> defaultValue;
  OptionalText generatedSql;
  bool generatedIsStored = false;
};

struct ForeignKeyInfo {
  OptionalText name;
  std::vector<std::string> columns;
  std::string parentTable;
  std::vector<std::string> parentColumns;
  const char* onUpdate;
  const char* onDelete;
  bool deferred;
};

struct IndexInfo {
  struct Key {
    OptionalText column;
    OptionalText expression;
    bool descending;
    std::string collation;
  };
  std::string name;
  const char* createdBy;
  OptionalText constraintName;
  bool unique;
  std::vector<Key> keys;
  OptionalText where;
};

struct CheckInfo {
  OptionalText name;
  std::string sql;
  OptionalText column;
};

struct TriggerInfo {
  std::string name;
  const char* timing;
  const char* event;
  std::string sql;
};

struct TableInfo {
  std::string database;
  std::string name;
  const char* kind;
  const char* sql;
  bool strict = false;
  bool withoutRowid = false;
  OptionalText moduleName;
  std::vector<std::string> moduleArguments;
  OptionalText problem;
  std::vector<ColumnInfo> columns;
  // For a view: owns the text of its columns' declared types.
  Descriptor viewRows;
  OptionalText primaryKeyName;
  std::vector<std::string> primaryKeyColumns;
  std::vector<ForeignKeyInfo> foreignKeys;
  std::vector<IndexInfo> indexes;
  std::vector<CheckInfo> checks;
  std::vector<TriggerInfo> triggers;
};

struct DatabaseInfo {
  std::string name;
  OptionalText file;
  bool readOnly;
};

}  // namespace origin
