#include "analysis/access/access.h"

#include <stdexcept>

#include "analysis/access/capture.h"
#include "analysis/access/writes.h"
#include "analysis/engine/tokens.h"
#include "analysis/query/describe.h"

namespace origin {
namespace {

// Many pragmas act as they are compiled, and so even under EXPLAIN.
bool explainsPragma(const std::string& sql) {
  for (const SqlToken& token : tokenize(startOfStatement(sql.c_str()))) {
    if (token.type != TK_EXPLAIN && token.type != TK_QUERY && token.type != TK_PLAN)
      return token.type == TK_PRAGMA;
  }
  return false;
}

// Not ROLLBACK, which changes whatever the statements before it did.
bool touchesNoRows(const std::string& sql) {
  const int first = firstTokenOf(sql.c_str());
  return first == TK_EXPLAIN ? !explainsPragma(sql) : beginsOrCommits(first);
}

// Throws if SQLite refuses the statement.
void compileFor(tracing::Capture& capture, Connection& connection, const std::string& sql) {
  try {
    compileOne(connection, sql, Policy::Settings::kRefuse);
    capture.resumeTriggersAndKeys();
  } catch (const Error& error) {
    if (error.code != "SQLITE_ERROR") throw;
    // It may write to a view, which takes a trigger.
    capture.resumeTriggersAndKeys();
    compileOne(connection, sql, Policy::Settings::kRefuse);
  }
}

// The second is whether it met something in the schema that SQLite would refuse.
std::pair<Access, bool> follow(sqlite3* db, tracing::Capture& capture) {
  if (!capture.statement.kind) throw std::logic_error("a statement was compiled without being captured");
  tracing::Trace trace(db);
  for (const std::string& function : capture.functions) trace.found.call(function.c_str());
  tracing::TableReads tables(trace);
  tracing::Writes(trace, tables).traceStatement(capture.statement);
  trace.resolver.checkMemory();
  return {trace.found.publish(db), trace.found.isFaulty()};
}

}  // namespace

// SQLite compiles the statement first, so that one it refuses gives its error. A copy is then followed, and
// never the program: that depends on the connection's settings and on what the optimizer left of the query.
Access findAccess(Connection& connection, const std::string& sql) {
  if (!readsOrWritesRows(firstTokenOf(sql.c_str()))) {
    compileOne(connection, sql, Policy::Settings::kSkip);
    Access access;
    access.complete = touchesNoRows(sql);
    return access;
  }
  const budget::Compile oneLimitForAll;
  tracing::Capture capture(connection.handle());
  compileFor(capture, connection, sql);
  auto [access, isFaulty] = follow(connection.handle(), capture);
  // For SQLite's own error, if this connection's settings let it get as far as the fault.
  if (isFaulty) compileOne(connection, sql, Policy::Settings::kRefuse);
  return std::move(access);
}

}  // namespace origin
