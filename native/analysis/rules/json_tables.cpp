#include "analysis/rules/json_tables.h"

#include "analysis/engine/internals.h"

namespace origin {

std::optional<Fact> factOfJsonColumn(const Table* table, int index) {
  if (!(table->tabFlags & TF_Eponymous)) return std::nullopt;
  const bool yieldsJsonb = isOneOf(table->zName, {"jsonb_each", "jsonb_tree"});
  if (!yieldsJsonb && !isOneOf(table->zName, {"json_each", "json_tree"})) return std::nullopt;

  constexpr Types kScalar = kNumeric | kText;
  const char* name = table->aCol[index].zCnName;
  // In malformed JSONB, an object's label can be any value.
  if (sameName(name, "key")) return Fact{{kInteger | kText, kScalar}};
  if (sameName(name, "value")) return Fact::of(yieldsJsonb ? kAnyType : kScalar, true);
  if (sameName(name, "atom")) return Fact::of(kScalar, true);
  if (sameName(name, "id")) return Fact::of(kInteger, false);
  if (sameName(name, "parent")) return Fact::of(kInteger, true);
  if (isOneOf(name, {"type", "fullkey", "path"})) return Fact::of(kText, false);
  return std::nullopt;
}

}  // namespace origin
