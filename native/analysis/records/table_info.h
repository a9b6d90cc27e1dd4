// The catalog's records. lib/types/schema.ts documents the fields, and lib/wire/tables.ts reads them in the
// order declared here.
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

struct GeneratedInfo {
  std::string sql;
  bool stored;
};

// All of a column but its name, so that the many columns which are declared alike are sent once.
struct ColumnDefinition {
  Declaration declaration;
  bool rowidAlias = false;
  bool nullable = true;
  bool hidden = false;
  std::optional<DefaultInfo> defaultValue;
  std::optional<GeneratedInfo> generated;
  ValueList values;
};

// A field that is often the same from one table to the next. JavaScript then gets, and keeps, only one.
template <typename Value>
struct Common : Value {
  using Value::Value;
  Common(Value value) : Value(std::move(value)) {}
};

using ColumnNames = Common<std::vector<std::string>>;

struct ColumnInfo {
  const char* name;
  ColumnDefinition definition;
};

struct ForeignKeyInfo {
  enum class Action { kNone, kRestrict, kSetNull, kSetDefault, kCascade };
  OptionalText name;
  ColumnNames columns;
  std::string parentTable;
  ColumnNames parentColumns;
  Action onUpdate;
  Action onDelete;
  bool deferred;
};

struct IndexInfo {
  enum class Creator { kIndex, kUnique, kPrimaryKey };
  struct Key {
    OptionalText column;
    OptionalText expression;
    bool descending;
    std::string collation;
  };
  std::string name;
  Creator createdBy;
  OptionalText constraintName;
  bool unique;
  Common<std::vector<Key>> keys;
  OptionalText where;
};

struct CheckInfo {
  OptionalText name;
  std::string sql;
  OptionalText column;
};

struct ConflictClause {
  const char* constraint;
  std::vector<std::string> columns;
  OptionalText index;
  const char* action;
};

struct TriggerInfo {
  std::string name;
  const char* timing;
  const char* event;
  std::string sql;
};

struct ModuleInfo {
  std::string name;
  std::vector<std::string> arguments;
};

struct PrimaryKeyInfo {
  OptionalText name;
  std::vector<std::string> columns;
};

struct TableInfo {
  enum class Kind { kTable, kView, kVirtual, kShadow };
  std::string database;
  std::string name;
  Kind kind;
  std::string sql;
  bool strict = false;
  bool withoutRowid = false;
  std::optional<ModuleInfo> module;
  OptionalText problem;
  std::vector<ColumnInfo> columns;
  // For a view: owns the text of its columns' declared types.
  Storage<Descriptor> viewRows;
  std::optional<PrimaryKeyInfo> primaryKey;
  std::vector<ForeignKeyInfo> foreignKeys;
  std::vector<IndexInfo> indexes;
  std::vector<CheckInfo> checks;
  std::vector<ConflictClause> conflictClauses;
  std::vector<TriggerInfo> triggers;
};

struct DatabaseInfo {
  std::string name;
  OptionalText file;
  bool readOnly;
};

}  // namespace origin
