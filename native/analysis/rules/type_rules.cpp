#include "analysis/rules/type_rules.h"

#include <cstring>

namespace origin {
namespace {

// Numeric affinity is also what every unrecognised type name gets, so the name has to say more.
Types typesOfNumericName(const char* declared) {
  // SQLite stores the type [decimal](8,2) without its first and last character.
  const size_t length = std::strcspn(declared, " \t\r\n(]");
  const auto startsWith = [&](const char* word) {
    return sqlite3_strnicmp(declared, word, static_cast<int>(std::strlen(word))) == 0;
  };
  const auto is = [&](const char* word) { return startsWith(word) && std::strlen(word) == length; };
  if (is("BOOL") || is("BOOLEAN")) return kInteger;
  if (is("NUMERIC") || is("DECIMAL") || is("NUMBER") || is("MONEY")) return kNumeric;
  if (startsWith("DATE") || startsWith("TIME") || is("SMALLDATETIME")) return kNumeric | kText;
  return kAnyType;
}

Types typesOfDeclaration(Column* column) {
  const char* declared = sqlite3ColumnType(column, nullptr);
  switch (column->affinity) {
    case SQLITE_AFF_INTEGER: return kInteger;
    case SQLITE_AFF_REAL: return kReal;
    case SQLITE_AFF_TEXT: return kText;
    case SQLITE_AFF_NUMERIC: return declared ? typesOfNumericName(declared) : kAnyType;
    case SQLITE_AFF_BLOB: return declared && *declared && !sameName(declared, "ANY") ? kBlob : kAnyType;
    default: return kAnyType;
  }
}

}  // namespace

TypeSet typesOfColumn(const Table* table, int index) {
  if (index == kRowid || index == table->iPKey) return TypeSet::exactly(kInteger);
  Column* column = &table->aCol[index];
  const Types declared = typesOfDeclaration(column);
  if (!IsOrdinaryTable(table)) return {declared, kAnyType};
  if (table->tabFlags & TF_Strict) return TypeSet::exactly(declared);
  return {declared, static_cast<Types>(declared | afterAffinity(kAnyType, column->affinity))};
}

Types afterAffinity(Types types, char affinity) {
  const Types fromText = types & kText ? kNumeric : kNoType;
  switch (affinity) {
    case SQLITE_AFF_TEXT: return (types & ~kNumeric) | (types & kNumeric ? kText : kNoType);
    case SQLITE_AFF_REAL: return (types & ~kInteger) | (types & (kInteger | kText) ? kReal : kNoType);
    case SQLITE_AFF_INTEGER:
    case SQLITE_AFF_NUMERIC: return types | fromText | (types & kReal ? kInteger : kNoType);
    case SQLITE_AFF_FLEXNUM: return types | fromText;
    default: return types;
  }
}

TypeSet withOptionalAffinity(TypeSet types, char affinity) {
  return types.map([&](Types before) { return before | afterAffinity(before, affinity); });
}

Types afterCast(Types types, char affinity) {
  switch (affinity) {
    case SQLITE_AFF_INTEGER: return kInteger;
    case SQLITE_AFF_REAL: return kReal;
    case SQLITE_AFF_TEXT: return kText;
    case SQLITE_AFF_BLOB: return kBlob;
    default: return types ? asNumber(types) : kNumeric;
  }
}

Types asNumber(Types types) { return types & (kText | kBlob) ? kNumeric : types; }

TypeSet typesOfArithmetic(int op, TypeSet left, TypeSet right) {
  const auto result = [](Types first, Types second) -> Types {
    if (!first || !second) return kNoType;
    return (asNumber(first) & asNumber(second) & kInteger) | ((asNumber(first) | asNumber(second)) & kReal);
  };
  TypeSet types{result(left.expected, right.expected), result(left.possible, right.possible)};
  // An integer result that overflows becomes a real.
  if (op != TK_REM && (types.possible & kInteger)) types.possible |= kReal;
  return types;
}

}  // namespace origin
