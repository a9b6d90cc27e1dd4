#include "analysis/rules/checks.h"

#include "analysis/engine/resolve_quietly.h"

void originOnIdleChecks(Parse* parse, Table* table) {
  // A CHECK that SQLite would have dropped unread must not make the schema unreadable.
  const bool isResolved = origin::resolveQuietly(
      parse, [&] { sqlite3ResolveSelfReference(parse, table, NC_IsCheck, nullptr, table->pIdleCheck); });
  if (isResolved) return;
  sqlite3ExprListDelete(parse->db, table->pIdleCheck);
  table->pIdleCheck = nullptr;
}
