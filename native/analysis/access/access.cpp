#include "analysis/access/access.h"

#include <stdexcept>

#include "analysis/access/capture.h"
#include "analysis/access/pragmas.h"
#include "analysis/access/writes.h"
#include "analysis/describe/describe.h"
#include "analysis/engine/tokens.h"

namespace origin {
namespace {

// Throws if SQLite refuses the statement.
void compileFor(tracing::Capture& capture, Connection& connection, const std::string& sql) {
  const auto compilesUnflattened = [&] {
    // Flattening doubles the program at each CTE of a chain such as c2 AS (SELECT a + a AS a FROM c1).
    u32& disabled = connection.handle()->dbOptFlags;
    const ScopedValue<u32> unflattened(disabled, disabled | SQLITE_QueryFlattener | SQLITE_PushDown);
    try {
      compileOne(connection, sql, Policy::Settings::kRefuse);
      return true;
    } catch (const Error& error) {
      if (error.code != "SQLITE_ERROR") throw;
      return false;
    }
  };
  const bool compilesAlone = compilesUnflattened();
  capture.resumeTriggersAndKeys();
  // A write to a view needs its trigger, and an INDEXED BY may need flattening.
  if (!compilesAlone && !compilesUnflattened()) compileOne(connection, sql, Policy::Settings::kRefuse);
}

// The second is whether it met something in the schema that SQLite may refuse.
std::pair<Access, bool> follow(sqlite3* db, tracing::Capture& capture) {
  if (!capture.statement.kind) throw std::logic_error("a statement was compiled without being captured");
  tracing::Trace trace(db);
  for (const std::string& function : capture.functions) trace.found.call(function.c_str());
  tracing::TableReads tables(trace);
  tracing::Writes(trace, tables).traceStatement(capture.statement);
  trace.resolver.checkMemory();
  return {trace.found.publish(db), trace.found.mayNotCompile()};
}

}  // namespace

// SQLite compiles the statement first, so that one it refuses gives its error. A copy is then followed, and
// never the program: that depends on the connection's settings and on what the optimizer left of the query.
Access findAccess(Connection& connection, const std::string& sql) {
  const int first = firstTokenOf(sql.c_str());
  if (!readsOrWritesRows(first)) {
    compileOne(connection, sql, Policy::Settings::kSkip);
    if (first == TK_PRAGMA) return tracing::accessOfPragma(connection.handle(), sql);
    // Not ROLLBACK, which undoes earlier writes. Nor EXPLAIN: with ANALYZE's samples, the plan for
    // `WHERE ssn > '5'` tells how many rows match.
    Access access;
    access.complete = beginsOrCommits(first);
    return access;
  }
  const budget::Compile oneLimitForAll;
  tracing::Capture capture(connection.handle());
  compileFor(capture, connection, sql);
  auto [access, mayNotCompile] = follow(connection.handle(), capture);
  // For SQLite's own error, if this connection's settings let it get as far as the fault.
  if (mayNotCompile) compileOne(connection, sql, Policy::Settings::kRefuse);
  return std::move(access);
}

}  // namespace origin
