#include "analysis/rules/json_rules.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "analysis/engine/search.h"
#include "analysis/rules/literals.h"

namespace origin {
namespace {

using Parts = List<JsonShapes::Part>;

// Only what a descriptor says of a part.
Fact asPart(const Fact& value) {
  Fact part{value.types, value.nullable, value.sources, value.origin, value.declaredLike};
  part.values = value.values;
  part.json = value.json;
  return part;
}

JsonFact::Shape listOf(JsonKind kind, const List<Fact>& items, JsonShapes& shapes) {
  Parts parts;
  parts.reserve(items.size());
  for (const Fact& item : items) parts.push_back({{}, asPart(item)});
  return shapes.add(kind, std::move(parts));
}

JsonFact::Shape mapOf(const List<Fact>& pairs, const FactTables& tables) {
  Fact item = asPart(pairs[1]);
  for (size_t index = 3; index < pairs.size(); index += 2) item.merge(asPart(pairs[index]), tables);
  return listOf(JsonKind::kMap, {item}, tables.shapes);
}

JsonFact::Shape objectOf(const Call& call, const FactTables& tables) {
  // It fails when it is run.
  if (call.arguments.size() % 2) return JsonFact::kAny;
  Parts fields;
  fields.reserve(call.arguments.size() / 2);
  for (size_t index = 0; index < call.arguments.size(); index += 2) {
    const char* key = constantText(call.expressions->a[index].pExpr);
    if (!key) return mapOf(call.arguments, tables);
    // SQLite writes a repeated key twice. JSON.parse keeps the first one's place, and the last one's value.
    auto field =
        std::find_if(fields.begin(), fields.end(), [&](const auto& each) { return each.name == key; });
    if (field == fields.end()) field = fields.insert(field, {key, {}});
    field->value = asPart(call.arguments[index + 1]);
  }
  return tables.shapes.add(JsonKind::kObject, std::move(fields));
}

JsonFact::Shape shapeOfCall(const Call& call, const FactTables& tables) {
  const List<Fact>& arguments = call.arguments;
  switch (call.rule.builds) {
    case Builds::kTuple: return listOf(JsonKind::kTuple, arguments, tables.shapes);
    case Builds::kArray: return listOf(JsonKind::kArray, arguments, tables.shapes);
    case Builds::kObject: return objectOf(call, tables);
    case Builds::kMap: return mapOf(arguments, tables);
    case Builds::kSame:
    case Builds::kIndented:
      return arguments[0].json.shape == JsonFact::kNoShape ? JsonFact::kAny : arguments[0].json.shape;
    default: return JsonFact::kAny;
  }
}

bool mayBeMalformed(const Call& call) {
  // With a NULL key, the json_group_object of SQLite 3.45 gives {:1}.
  if (call.rule.builds == Builds::kMap && call.arguments[0].nullable) return true;
  // It parses its argument, and fails instead.
  if (call.rule.builds == Builds::kSame) return false;
  return std::any_of(call.arguments.begin(), call.arguments.end(), [](const Fact& argument) {
    return (argument.json.forms & JsonFact::kMalformed) && (argument.types.possible & (kText | kBlob));
  });
}

// Older versions of SQLite write 15 digits of a real.
bool survivesFifteenDigits(double number) {
  char digits[32];
  std::snprintf(digits, sizeof digits, "%.15g", number);
  return std::strtod(digits, nullptr) == number;
}

}  // namespace

JsonFact jsonOfCall(const Call& call, const FactTables& tables) {
  const Builds builds = call.rule.builds;
  const JsonFact::Forms form = call.rule.types & kBlob ? JsonFact::kBinary : JsonFact::kMarked;
  // One path can lead to a plain SQL value.
  if (builds == Builds::kExtracted && call.arguments.size() < 3)
    return {JsonFact::kNoShape, static_cast<JsonFact::Forms>(form | JsonFact::kUnmarked)};
  // Any text can be given to indent with.
  if (builds == Builds::kIndented && call.arguments.size() > 1) return {};
  JsonFact json{shapeOfCall(call, tables), static_cast<JsonFact::Forms>(form | JsonFact::kBuilt)};
  // Over no rows, the jsonb_group_array of SQLite 3.45 gives text.
  if (call.mayHaveNoRows) json.forms |= JsonFact::kMarked;
  if (mayBeMalformed(call)) json.forms |= JsonFact::kMalformed;
  if (builds == Builds::kIndented) json.loseMark();
  return json;
}

JsonFact jsonOfLiteral(const char* text) {
  if (std::strcmp(text, "[]") == 0) return {JsonFact::kEmptyArray};
  if (std::strcmp(text, "{}") == 0) return {JsonFact::kEmptyObject};
  return {};
}

JsonFact jsonAfterCast(JsonFact operand, char affinity) {
  if (!(operand.forms & JsonFact::kBinary)) return affinity == SQLITE_AFF_TEXT ? operand : JsonFact{};
  if (affinity == SQLITE_AFF_BLOB) return {JsonFact::kNoShape, operand.forms};
  if (affinity != SQLITE_AFF_TEXT) return {};
  // JSONB can have the mark too, and keeps it: json_array(CAST(jsonb_array(1) AS TEXT)) gives [+1].
  return {JsonFact::kNoShape, JsonFact::kUnmarked | JsonFact::kMarked | JsonFact::kMalformed};
}

bool indexesCall(Table* table, const char* function) {
  Search calls(
      [&](const Expr* expr) { return expr->op == TK_FUNCTION && sameName(expr->u.zToken, function); });
  for (const Index* index = table->pIndex; index; index = index->pNext) {
    if (!index->bHasExpr) continue;
    if (calls.in(index->aColExpr)) return true;
    for (int key = 0; key < index->nKeyCol; key++) {
      Column* column = index->aiColumn[key] < 0 ? nullptr : &table->aCol[index->aiColumn[key]];
      if (column && (column->colFlags & COLFLAG_VIRTUAL) && calls.in(sqlite3ColumnExpr(table, column)))
        return true;
    }
  }
  return false;
}

bool isDefinedWithJson(Table* table, int index) {
  return Search([](const Expr* expr) {
           const char* name = expr->op == TK_FUNCTION ? expr->u.zToken : "";
           return sqlite3_strnicmp(name, "json", 4) == 0 || sameName(name, "->");
         })
      .in(sqlite3ColumnExpr(table, &table->aCol[index]));
}

JsonFact::Shape certainShapeOf(const Fact& fact) {
  const bool isSound = (fact.json.forms & (JsonFact::kBuilt | JsonFact::kMalformed)) == JsonFact::kBuilt;
  // An affinity can turn json('1') into a number, but not an array or an object.
  const bool mayBeNumber = fact.json.shape == JsonFact::kAny && (fact.types.possible & kNumeric);
  return isSound && !mayBeNumber ? fact.json.shape : JsonFact::kNoShape;
}

Quoted quotingOf(JsonFact json) {
  if (!json.mayNest()) return Quoted::kYes;
  return json.forms & JsonFact::kUnmarked ? Quoted::kMaybe : Quoted::kNo;
}

void allowForEmbedding(Fact& part, ValueSets& sets) {
  // The text of json_extract(doc, '$.a') can arrive as an object. A blob, which is read as JSONB, is the one
  // type that can arrive as anything.
  if (part.json.mayNest())
    part.types = part.types.map([](Types types) { return types & kText ? types | kBlob : types; });
  if (!(part.values.types & kReal)) return;
  part.values = sets.map(part.values, [](const Constant& constant) -> std::optional<Constant> {
    const double* number = std::get_if<double>(&constant.value);
    if (number && !survivesFifteenDigits(*number)) return std::nullopt;
    return constant;
  });
}

}  // namespace origin
