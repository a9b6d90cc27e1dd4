#include "analysis/keys/expressions.h"

#include <stdexcept>

#include "analysis/engine/search.h"
#include "analysis/rules/comparisons.h"
#include "sqlite/budget.h"

namespace origin::keys {

Expressions::Expressions(const Parse* parse, const Functions& functions, Graph& graph, bool inserts)
    : functions_(functions), graph_(graph), inserts_(inserts), bindings_(parse->nTab) {}

Expressions::Binding& Expressions::bindingOf(int cursor) {
  if (static_cast<size_t>(cursor) >= bindings_.size()) throw std::logic_error("a cursor is out of range");
  return bindings_[cursor];
}

void Expressions::bindTable(const SrcItem& item, InstanceId instance) {
  bindingOf(item.iCursor) = {&item, instance};
}

void Expressions::bindSubquery(const SrcItem& item, const List<ValueId>& columns) {
  bindingOf(item.iCursor) = {&item, kNone, static_cast<int>(subqueryColumns_.size())};
  for (const ValueId column : columns) subqueryColumns_.push_back(column);
}

// kNone for a column of a scalar subquery's own FROM clause.
ValueId Expressions::findColumn(const Expr* column, const Place& place) {
  if (place.indexed != kNone) return graph_.column(place.indexed, column->iColumn);
  const Binding binding = bindingOf(column->iTable);
  if (binding.instance != kNone) return graph_.column(binding.instance, column->iColumn);
  if (binding.firstColumn == kNone) return kNone;
  if (column->iColumn == kRowid) return graph_.addValue(place.side, SQLITE_AFF_BLOB, true);
  return subqueryColumns_[binding.firstColumn + column->iColumn];
}

ValueId Expressions::valueOf(const Expr* expr, const Place& place) {
  expr = withoutCollate(expr);
  if (expr->op == TK_COLUMN) {
    if (const ValueId column = findColumn(expr, place); column != kNone) return column;
  }
  if (isLiteralOrParameter(expr))
    return graph_.addConstant(place.side, affinityOf(expr), expr->op != TK_VARIABLE);

  clearReading();
  read(expr, place);
  return enterReading(affinityOf(expr), place);
}

ValueId Expressions::valueOfSubquery(const Expr* in, const Place& place) {
  clearReading();
  readSubquery(in, place);
  return enterReading(SQLITE_AFF_BLOB, place);
}

ValueId Expressions::enterReading(char affinity, const Place& place) {
  if (reading_.isErratic) return graph_.addValue(place.side, affinity, true);
  if (!reading_.readsOtherRows && !reading_.hasSubquery && !reading_.inputs.empty()) {
    spell(place.side);
    const auto [entry, isNew] =
        spelled_.try_emplace(reading_.spelling, static_cast<ValueId>(graph_.valueCount()));
    if (!isNew) return entry->second;
  }
  const ValueId id = graph_.addValue(place.side, affinity);
  Proposition fixed = graph_.side(place.side).agreed;
  if (reading_.hasSubquery) fixed = graph_.both(fixed, needConstantSubqueries());
  if (reading_.readsOtherRows)
    fixed = graph_.both(fixed, place.sameRow == kNone ? graph_.add() : place.sameRow);
  for (const ValueId input : reading_.inputs) fixed = graph_.both(fixed, graph_.value(input).identical);
  graph_.imply(fixed, graph_.value(id).identical);
  return id;
}

const List<ValueId>& Expressions::inputsOf(const Expr* expr, const Place& place) {
  clearReading();
  read(expr, place);
  return reading_.inputs;
}

std::string Expressions::spellingOf(const Expr* expr, const Place& place) {
  if (ExprHasProperty(expr, EP_Subquery)) return {};
  clearReading();
  read(expr, place);
  return reading_.isErratic || reading_.readsOtherRows || reading_.hasSubquery ? "" : reading_.spelling;
}

Proposition Expressions::needConstantSubqueries() {
  if (subqueriesAreConstant_ == kNone) subqueriesAreConstant_ = graph_.add();
  return subqueriesAreConstant_;
}

void Expressions::clearReading() {
  reading_.spelling.clear();
  reading_.inputs.clear();
  reading_.isErratic = reading_.readsOtherRows = reading_.hasSubquery = false;
}

void Expressions::read(const Expr* expr, const Place& place) {
  if (!expr) return spell(0);
  budget::checkStackAndTime();
  if (expr->op == TK_TRUEFALSE || ExprHasProperty(expr, EP_IntValue)) {
    spell(TK_INTEGER);
    return spell(expr->op == TK_TRUEFALSE ? sqlite3ExprTruthValue(expr) : expr->u.iValue);
  }
  spell(expr->op);
  if (expr->op == TK_COLUMN) {
    const ValueId column = findColumn(expr, place);
    reading_.isErratic |= column == kNone;
    if (column != kNone) addInput(column);
    // A subquery can give a value another affinity or collation.
    spell(column);
    spell(sqlite3ExprAffinity(expr));
    return spell(collationOf(expr), true);
  }
  // These are computed once for a row, whatever their arguments are.
  if (expr->op == TK_AGG_FUNCTION || IsWindowFunc(expr)) {
    reading_.readsOtherRows = true;
    return;
  }
  reading_.isErratic |= varies(expr);
  if (expr->op == TK_VARIABLE) return spell(expr->iColumn);
  if (expr->op == TK_TRUTH) spell(expr->op2);
  if (expr->op == TK_FUNCTION) spell(expr->affExpr);
  const bool hasName = expr->op == TK_FUNCTION || expr->op == TK_COLLATE || expr->op == TK_CAST;
  if (expr->op != TK_NULL) spell(expr->u.zToken, hasName);
  if (ExprHasProperty(expr, EP_TokenOnly | EP_Leaf)) return;
  read(expr->pLeft, place);
  read(expr->pRight, place);
  if (ExprUseXSelect(expr)) return readSubquery(expr, place);
  spell(countOf(expr->x.pList));
  for (int index = 0; index < countOf(expr->x.pList); index++) read(expr->x.pList->a[index].pExpr, place);
}

// SQLite runs an uncorrelated subquery once. A correlated one is a function of the outer columns that it
// reads.
void Expressions::readSubquery(const Expr* expr, const Place& place) {
  reading_.hasSubquery = true;
  if (!ExprHasProperty(expr, EP_VarSelect)) return;
  Search([&](const Expr* inner) {
    reading_.isErratic |= varies(inner);
    reading_.readsOtherRows |= inner->op == TK_AGG_FUNCTION && inner->op2 > 0;
    const ValueId outer = inner->op == TK_COLUMN ? findColumn(inner, place) : kNone;
    if (outer != kNone) addInput(outer);
    return false;
  }).in(expr->x.pSelect);
}

void Expressions::addInput(ValueId input) {
  reading_.inputs.push_back(input);
  reading_.isErratic |= graph_.value(input).isErratic;
}

void Expressions::spell(int number) {
  reading_.spelling.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void Expressions::spell(const char* text, bool ignoresCase) {
  for (; text && *text; text++) reading_.spelling += ignoresCase ? lowerCase(*text) : *text;
  reading_.spelling += '\0';
}

char Expressions::affinityOf(const Expr* expr) const {
  switch (expr->op) {
    case TK_CAST: return sqlite3ExprAffinity(expr);
    case TK_STRING:
    case TK_CONCAT: return SQLITE_AFF_TEXT;
    case TK_INTEGER:
    case TK_FLOAT:
    case TK_PLUS:
    case TK_MINUS:
    case TK_STAR:
    case TK_SLASH:
    case TK_REM: return SQLITE_AFF_NUMERIC;
    case TK_FUNCTION: {
      const FunctionRule* rule = functions_.ruleOf(expr);
      if (!rule || rule->fromModule || rule->yields != Yields::kFixed) return SQLITE_AFF_BLOB;
      if (rule->types == kText) return SQLITE_AFF_TEXT;
      return rule->types & ~kNumeric ? SQLITE_AFF_BLOB : SQLITE_AFF_NUMERIC;
    }
    default: return SQLITE_AFF_BLOB;
  }
}

}  // namespace origin::keys
