// What `describe` finds. lib/types/results.ts documents the fields, and lib/wire/descriptors.ts reads them in
// the order declared here.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>

#include "analysis/records/list.h"
#include "analysis/records/storage.h"
#include "sqlite/storage_class.h"

namespace origin {

// The text belongs to the in-memory schema, which any compile or step may reload.
struct Declaration {
  std::optional<const char*> declaredType;
  // The one case where the type's name does not give the affinity: ANY in a STRICT table has none.
  bool isStrictAny = false;
  const char* collation = nullptr;
  bool notNull = false;
  bool primaryKey = false;
  bool autoincrement = false;
};

struct ColumnMetadata {
  const char* database = nullptr;
  const char* table = nullptr;
  const char* column = nullptr;
  Declaration declaration;
  Storage<ArenaText> ownText = {};

  // Makes the text outlive the schema.
  void copyText();
};

using ColumnId = int;
constexpr ColumnId kNoColumn = -1;

// An index into Descriptor::tableColumns.
struct ColumnLink {
  ColumnId id = kNoColumn;
};

// Text with no NUL in it, or a finite number that JavaScript holds exactly.
using ListedValue = std::variant<std::string, double>;
// Unset where any value is possible.
using ValueList = std::optional<List<ListedValue>>;

struct KeyPart {
  std::string column;
  size_t position = 0;
};

struct RowKey {
  List<KeyPart> parts;
};

constexpr int kNoKey = -1;

// An index into Descriptor::rowKeys.
struct KeyLink {
  int id = kNoKey;
};

constexpr int kNotJson = -1;

// An index into Descriptor::shapes.
struct ShapeLink {
  int id = kNotJson;
};

enum class Quoted { kNo, kYes, kMaybe };

struct JsonValue {
  // Empty, except in an object.
  std::string name;
  ColumnLink origin;
  ColumnLink declaredLike;
  List<ColumnLink> sources;
  Types types = kAnyType;
  bool typesGuaranteed = true;
  bool nullable = true;
  ValueList values;
  ShapeLink json;
  Quoted quoted = Quoted::kNo;
};

enum class JsonKind { kObject, kTuple, kArray, kMap, kAny };

struct JsonShape {
  JsonKind kind = JsonKind::kAny;
  // An array or a map has one.
  List<JsonValue> parts;
};

// The defaults are what can be said of a value that nothing is known about.
struct ResultColumn {
  ColumnLink origin;
  std::string name;
  ColumnLink declaredLike;
  std::optional<std::string> from;
  List<ColumnLink> sources;
  Types types = kAnyType;
  bool typesGuaranteed = true;
  bool nullable = true;
  KeyLink rowKey;
  ValueList values;
  ShapeLink json;
};

struct Parameter {
  std::optional<std::string> name;
  Types types = kAnyType;
  bool nullable = true;
  ValueList values;
  ColumnLink origin;
};

enum class Cardinality { kNone, kOne, kAtMostOne, kMany };

struct Descriptor {
  // These three come before the columns, which link to them.
  List<ColumnMetadata> tableColumns;
  List<RowKey> rowKeys;
  // Each comes after those inside it, so neither the packer nor the reader recurses.
  List<JsonShape> shapes;
  bool readOnly = false;
  Cardinality cardinality = Cardinality::kMany;
  List<ResultColumn> columns;
  List<Parameter> parameters;
};

struct Signature {
  Types types = kAnyType;
  bool nullable = true;
};

// The functions that the application declared, by name in lower case.
using Signatures = std::map<std::string, Signature, std::less<>>;

}  // namespace origin
