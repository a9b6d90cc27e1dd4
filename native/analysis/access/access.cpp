#include "analysis/access/access.h"

#include <stdexcept>

#include "analysis/access/capture.h"
#include "analysis/access/pragmas.h"
#include "analysis/access/traced.h"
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

Access accessOfOther(Connection& connection, const std::string& sql, int firstToken) {
  compileOne(connection, sql, Policy::Settings::kSkip);
  if (firstToken == TK_PRAGMA) return tracing::accessOfPragma(connection.handle(), sql);
  // Not ROLLBACK, which undoes earlier writes. Nor EXPLAIN: with ANALYZE's samples, the plan for
  // `WHERE ssn > '5'` tells how many rows match.
  Access access;
  access.complete = beginsOrCommits(firstToken);
  return access;
}

}  // namespace

// SQLite compiles the statement first, so that one it refuses gives its error. A copy is then followed, and
// never the program: that depends on the connection's settings and on what the optimizer left of the query.
void tracing::traceStatement(Connection& connection, const std::string& sql,
                             const std::function<void(const Traced&)>& conclude) {
  const budget::Compile oneLimitForAll;
  Capture capture(connection.handle());
  compileFor(capture, connection, sql);
  if (!capture.statement.kind) {
    if (firstTokenOf(sql.c_str()) == TK_CREATE) return;
    throw std::logic_error("a statement was compiled without being captured");
  }
  bool mayNotCompile;
  {
    Trace trace(connection.handle());
    for (const std::string& function : capture.functions) trace.found.call(function.c_str());
    TableReads tables(trace);
    Writes writes(trace, tables);
    const Mutation* own = writes.traceStatement(capture.statement);
    trace.resolver.checkMemory();
    conclude({trace, tables, own, capture.parameters});
    mayNotCompile = trace.found.mayNotCompile();
  }
  // For SQLite's own error, if this connection's settings let it get as far as the fault.
  if (mayNotCompile) compileOne(connection, sql, Policy::Settings::kRefuse);
}

Access findAccess(Connection& connection, const std::string& sql) {
  const int first = firstTokenOf(sql.c_str());
  if (!readsOrWritesRows(first)) return accessOfOther(connection, sql, first);
  Access access;
  tracing::traceStatement(connection, sql, [&](const tracing::Traced& traced) {
    access = traced.trace.found.publish(connection.handle());
  });
  return access;
}

}  // namespace origin
