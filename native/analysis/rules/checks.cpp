#include "analysis/rules/checks.h"

#include "analysis/engine/resolve_quietly.h"

namespace origin {

Restrictions restrictionsOfChecks(const Table* table, ValueSets& sets) {
  const ExprList* checks = checksOf(table);
  Restrictions found;
  for (int check = 0; check < countOf(checks); check++) addRestrictions(checks->a[check].pExpr, found, sets);
  return found;
}

}  // namespace origin

void originOnIdleChecks(Parse* parse, Table* table) {
  // A CHECK that SQLite would have dropped unread must not make the schema unreadable.
  const bool isResolved = origin::resolveQuietly(
      parse, [&] { sqlite3ResolveSelfReference(parse, table, NC_IsCheck, nullptr, table->pIdleCheck); });
  if (isResolved) return;
  sqlite3ExprListDelete(parse->db, table->pIdleCheck);
  table->pIdleCheck = nullptr;
}
