#include "analysis/rules/functions.h"

#include "analysis/engine/search.h"

namespace origin {

const FunctionRule* Functions::ruleOf(const Expr* call) const {
  const FuncDef* definition = definitionOf(call);
  if (!definition || declared_.count(definition->zName)) return nullptr;
  const FunctionRule* rule = findFunctionRule(definition->zName);
  // PRAGMA case_sensitive_like registers SQLite's own like() again, on the connection.
  const bool isOwn = definition->funcFlags & (SQLITE_FUNC_BUILTIN | SQLITE_FUNC_LIKE);
  return rule && (isOwn || rule->fromModule) ? rule : nullptr;
}

const Signature* Functions::signatureOf(const Expr* call) const {
  const FuncDef* definition = definitionOf(call);
  const auto found = definition ? declared_.find(definition->zName) : declared_.end();
  return found == declared_.end() ? nullptr : &found->second;
}

bool Functions::isPure(const Expr* call) const {
  const FunctionRule* rule = ruleOf(call);
  if (!rule || rule->fromModule || readsManyRows(call)) return false;
  // sqlite_log() is marked as constant too.
  const bool givesNothing = rule->yields == Yields::kFixed && rule->types == kNoType;
  // Before 3.54, which users' drivers may be, printf() gives NULL where it now gives an empty string.
  if (rule->nullIf == NullIf::kEmptyFormat) return false;
  return !givesNothing && (definitionOf(call)->funcFlags & SQLITE_FUNC_CONSTANT);
}

bool Functions::anyVaries(Select* select) const {
  Search search([this](const Expr* expr) {
    return (expr->op == TK_FUNCTION || expr->op == TK_AGG_FUNCTION) && varies(expr);
  });
  return search.in(select);
}

const FuncDef* Functions::definitionOf(const Expr* call) const {
  return sqlite3FindFunction(db_, call->u.zToken, countOf(call->x.pList), ENC(db_), 0);
}

bool Functions::varies(const Expr* call) const {
  const FunctionRule* rule = ruleOf(call);
  if (!rule) return true;
  if (rule->fromModule || readsManyRows(call)) return false;
  return !(definitionOf(call)->funcFlags & (SQLITE_FUNC_CONSTANT | SQLITE_FUNC_SLOCHNG));
}

}  // namespace origin
