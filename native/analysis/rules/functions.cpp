#include "analysis/rules/functions.h"

#include "analysis/engine/operators.h"
#include "analysis/engine/search.h"

namespace origin {
namespace {

// In bm25(doc), the argument stands for the row that is read. In bm25(body), it does not.
bool isOfHiddenColumn(const Expr* call) {
  const Expr* first = countOf(call->x.pList) ? call->x.pList->a[0].pExpr : nullptr;
  return first && first->op == TK_COLUMN && first->iColumn != kRowid &&
         IsHiddenColumn(&first->y.pTab->aCol[first->iColumn]);
}

}  // namespace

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
  return Search([this](const Expr* node) { return varies(node, false); }).in(select);
}

const FuncDef* Functions::definitionOf(const Expr* call) const {
  return sqlite3FindFunction(db_, call->u.zToken, countOf(call->x.pList), ENC(db_), 0);
}

bool Functions::varies(const Expr* node, bool inserts) const {
  if (node->op != TK_FUNCTION && node->op != TK_AGG_FUNCTION) return !isKnownNode(node->op);
  const FunctionRule* rule = ruleOf(node);
  if (!rule || rule->effect == Effect::kReachesOut) return true;
  if (rule->effect == Effect::kAuxiliary)
    return sameName(node->u.zToken, "optimize") || !isOfHiddenColumn(node);
  if (rule->fromModule || readsManyRows(node)) return false;
  if (sameName(node->u.zToken, "last_insert_rowid")) return inserts;
  return !(definitionOf(node)->funcFlags & (SQLITE_FUNC_CONSTANT | SQLITE_FUNC_SLOCHNG));
}

}  // namespace origin
