#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sqlite/storage_class.h"

namespace origin {

// The text belongs to the in-memory schema, which any compile or step may reload.
struct Declaration {
  const char* column = nullptr;
  // Null for none.
  const char* declaredType = nullptr;
  const char* collation = nullptr;
  bool notNull = false;
  bool primaryKey = false;
  bool autoincrement = false;
  // The one case where the type's name does not give the affinity: ANY in a STRICT table has none.
  bool isStrictAny = false;
};

struct ColumnMetadata : Declaration {
  const char* database = nullptr;
  const char* table = nullptr;
  std::unique_ptr<char[]> ownText = nullptr;

  // Makes the text outlive the schema.
  void copyText();
};

// An index into Descriptor::tableColumns.
using ColumnId = int;
constexpr ColumnId kNoColumn = -1;

// The defaults are what can be said of a value that nothing is known about.
struct ResultColumn {
  std::string name;
  ColumnId origin = kNoColumn;
  ColumnId declaredLike = kNoColumn;
  std::optional<std::string> from;
  std::vector<ColumnId> sources;
  Types types = kAnyType;
  bool typesGuaranteed = true;
  bool nullable = true;
};

struct Parameter {
  std::optional<std::string> name;
  Types types = kAnyType;
  bool nullable = true;
};

struct Descriptor {
  bool readOnly = false;
  std::vector<ColumnMetadata> tableColumns;
  std::vector<ResultColumn> columns;
  std::vector<Parameter> parameters;
};

struct Signature {
  Types types = kAnyType;
  bool nullable = true;
};

// The functions that the application declared, by name in lower case.
using Signatures = std::map<std::string, Signature, std::less<>>;

}  // namespace origin
