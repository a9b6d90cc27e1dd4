#include "analysis/rules/virtual_tables.h"

#include <algorithm>

#include "analysis/rules/literals.h"
#include "analysis/rules/type_rules.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

bool isJsonTable(const Table* table) {
  return (table->tabFlags & TF_Eponymous) &&
         isOneOf(table->zName, {"json_each", "json_tree", "jsonb_each", "jsonb_tree"});
}

// Null for any other table.
const char* pragmaOf(const Table* table) {
  constexpr int kPrefixLength = sizeof "pragma_" - 1;
  const bool isPragma =
      (table->tabFlags & TF_Eponymous) && sqlite3_strnicmp(table->zName, "pragma_", kPrefixLength) == 0;
  return isPragma ? table->zName + kPrefixLength : nullptr;
}

// https://sqlite.org/json1.html#jeach
std::optional<Fact> factOfJsonColumn(const Table* table, const char* name) {
  constexpr Types kScalar = kNumeric | kText;
  // In malformed JSONB, an object's label can be any value.
  if (sameName(name, "key")) return Fact{{kInteger | kText, kScalar}};
  const bool yieldsJsonb = isOneOf(table->zName, {"jsonb_each", "jsonb_tree"});
  if (sameName(name, "value")) {
    Fact value = Fact::of(yieldsJsonb ? kAnyType : kScalar, true);
    value.json.forms |= JsonFact::kMarkedColumn;
    return value;
  }
  if (sameName(name, "atom")) return Fact::of(kScalar, true);
  if (sameName(name, "id")) return Fact::of(kInteger, false);
  if (sameName(name, "parent")) return Fact::of(kInteger, true);
  if (isOneOf(name, {"type", "fullkey", "path"})) return Fact::of(kText, false);
  return std::nullopt;
}

// A column's name means the same in every pragma that has it: https://sqlite.org/pragma.html
std::optional<Fact> factOfPragmaColumn(const char* pragma, const Column& column) {
  const char* name = column.zCnName;
  if (IsHiddenColumn(&column)) return Fact::of(kText, true);
  // A pragma with one column names it after itself.
  if (sameName(name, pragma)) {
    const bool isText = isOneOf(name, {"compile_options", "encoding", "integrity_check", "journal_mode",
                                       "locking_mode", "optimize", "quick_check"});
    return Fact::of(isText ? kText : kInteger, false);
  }
  // An index's key can be an expression or the rowid.
  if (sameName(name, "name")) return Fact::of(kText, isOneOf(pragma, {"index_info", "index_xinfo"}));
  if (isOneOf(name, {"dflt_value", "to"})) return Fact::of(kText, true);
  if (sameName(name, "rowid")) return Fact::of(kInteger, true);
  if (isOneOf(name, {"coll", "enc", "file", "from", "match", "on_delete", "on_update", "origin", "parent",
                     "schema", "table", "type"})) {
    return Fact::of(kText, false);
  }
  if (isOneOf(name, {"builtin", "cache_size", "cid",    "desc",    "fkid",    "flags",   "hidden",
                     "id",      "key",        "narg",   "ncol",    "notnull", "partial", "pk",
                     "seq",     "seqno",      "strict", "timeout", "unique",  "wr"})) {
    return Fact::of(kInteger, false);
  }
  return std::nullopt;
}

// A query that starts with * asks for a debugging figure instead.
Ranking rankingOfQuery(const Expr* query) {
  const char* text = constantText(query);
  return text && *text == '*' ? Ranking::kUnknown : Ranking::kScored;
}

Ranking rankingOfFunction(const Expr* call) {
  const char* text = constantText(call);
  return text && sqlite3_strlike("bm25(%", text, 0) == 0 ? Ranking::kNoSearch : Ranking::kUnknown;
}

bool isMatchCall(const Expr* term) {
  return term->op == TK_FUNCTION && countOf(term->x.pList) == 2 && sameName(term->u.zToken, "match");
}

// SQLite searches once for each side of an OR. If it cannot, a MATCH fails, but an = is only a comparison.
Ranking rankingOfAlternatives(const Expr* term, const SrcItem& source) {
  budget::checkStackAndTime();
  if (term->op != TK_OR && term->op != TK_AND) {
    const Ranking ranking = rankingOfTerm(term, source);
    return ranking == Ranking::kScored && !isMatchCall(term) ? Ranking::kNoSearch : ranking;
  }
  const Ranking left = rankingOfAlternatives(term->pLeft, source);
  const Ranking right = rankingOfAlternatives(term->pRight, source);
  const Ranking latest = std::max(left, right);
  return term->op == TK_AND || latest == Ranking::kUnknown ? latest : std::min(left, right);
}

}  // namespace

OriginModule moduleOf(const Table* table) {
  OriginModule module{};
  if (IsVirtual(table) && table->u.vtab.p) originInspectModule(table->u.vtab.p->pVtab, &module);
  return module;
}

bool hasModule(const Table* table, std::initializer_list<const char*> modules) {
  return IsVirtual(table) && isOneOf(table->u.vtab.azArg[0], modules);
}

bool hasBuiltInModule(const Table* table) {
  return isJsonTable(table) || pragmaOf(table) ||
         hasModule(table, {"fts5", "fts5vocab", "fts4", "fts4aux", "fts3", "fts3tokenize", "rtree",
                           "rtree_i32", "geopoly", "dbstat"});
}

int aliasOfVirtualRowid(const Table* table) {
  if (!IsVirtual(table) || (table->tabFlags & TF_Eponymous)) return kRowid;
  if (hasModule(table, {"rtree", "rtree_i32"})) return 0;
  // The hidden columns are the table's own, docid and the language.
  return isFts3(table) ? table->nCol - 2 : kRowid;
}

std::optional<Fact> factOfVirtualColumn(const Table* table, int index) {
  if (!IsVirtual(table)) return std::nullopt;
  if (isJsonTable(table)) return factOfJsonColumn(table, table->aCol[index].zCnName);
  if (const char* pragma = pragmaOf(table)) return factOfPragmaColumn(pragma, table->aCol[index]);
  // The table can be set to rank by another function than bm25().
  if (isRank(table, index)) return Fact{{kReal, kAnyType}};
  if (isFts3(table) && index == aliasOfVirtualRowid(table)) return Fact::of(kInteger, false);
  return std::nullopt;
}

bool takesArgument(const Table* table, int index) {
  if (!IsVirtual(table)) return false;
  return IsHiddenColumn(&table->aCol[index]) || (index == 0 && hasModule(table, {"fts3tokenize"}));
}

Types typesOfTableArgument(const Table* table, int position) {
  const bool isQuery = position == 0 && isFts3(table);
  if (isQuery || isJsonTable(table) || pragmaOf(table) || hasModule(table, {"fts5"})) return kText;
  for (int index = 0; index < table->nCol; index++) {
    if (IsHiddenColumn(&table->aCol[index]) && position-- == 0) return typesOfColumn(table, index).expected;
  }
  return kAnyType;
}

Types typesOfArgumentColumn(const Table* table, int index) {
  const auto isHidden = [](const Column& column) { return IsHiddenColumn(&column); };
  return typesOfTableArgument(table,
                              static_cast<int>(std::count_if(table->aCol, table->aCol + index, isHidden)));
}

bool isFts3(const Table* table) { return hasModule(table, {"fts3", "fts4"}); }

bool standsForWholeRow(const Table* table, int index) {
  return isOneOf(table->aCol[index].zCnName, {table->zName, "rank"});
}

bool isRank(const Table* table, int index) { return index == table->nCol - 1 && hasModule(table, {"fts5"}); }

Ranking rankingOfTerm(const Expr* term, const SrcItem& source) {
  if (term->op == TK_OR) return rankingOfAlternatives(term, source);
  const bool isMatch = isMatchCall(term);
  if (!isMatch && term->op != TK_EQ) return Ranking::kNoSearch;
  const Expr* column = isMatch ? term->x.pList->a[1].pExpr : term->pLeft;
  const Expr* argument = isMatch ? term->x.pList->a[0].pExpr : term->pRight;
  const Table* table = source.pSTab;
  if (column->op != TK_COLUMN || column->iTable != source.iCursor || column->iColumn == kRowid)
    return Ranking::kNoSearch;
  if (isRank(table, column->iColumn)) return rankingOfFunction(argument);
  // A MATCH that the table cannot take is an error, but such an = is only a comparison.
  const bool isPassed = IsHiddenColumn(&table->aCol[column->iColumn]) &&
                        (argument->op == TK_STRING || argument->op == TK_VARIABLE);
  return isMatch || isPassed ? rankingOfQuery(argument) : Ranking::kNoSearch;
}

Ranking rankingOfArguments(const SrcItem& source) {
  const ExprList* arguments = source.fg.isTabFunc ? source.u1.pFuncArg : nullptr;
  if (countOf(arguments) == 0) return Ranking::kNoSearch;
  const Ranking ranking = rankingOfQuery(arguments->a[0].pExpr);
  return arguments->nExpr == 1 ? ranking : std::max(ranking, rankingOfFunction(arguments->a[1].pExpr));
}

}  // namespace origin
