#include "analysis/lineage/lineage.h"

#include "analysis/access/access.h"
#include "analysis/engine/tokens.h"
#include "analysis/keys/dependencies.h"
#include "analysis/lineage/flows.h"

namespace origin {
namespace tracing {
namespace {

bool hasSubquery(const Select* rows) {
  return containsNode(rows, [](const Expr* node) { return subqueryOf(node) != nullptr; });
}

// With one row, as in UPDATE t … WHERE id = ?, a trigger cannot read what it wrote for an earlier one.
bool isProvedOneRow(const Mutation& write, Resolver& resolver, const Signatures& declared) {
  const bool matters =
      write.settled->setsOffMore() || (write.action == Action::kUpdate && hasSubquery(write.rows));
  if (!matters) return false;
  resolver.allowForAllCursors();
  const Functions functions(resolver.parse()->db, declared);
  Select* rows = const_cast<Select*>(write.rows);
  return keys::Dependencies(resolver.parse(), functions, rows, write.action == Action::kInsert)
             .count()
             .most <= 1;
}

Lineage lineageOf(const Traced& traced, const Signatures& declared) {
  Lineage lineage;
  if (traced.write) {
    Resolver& resolver = traced.trace.resolver;
    const bool isOneRow = givesOneRow(*traced.write) || isProvedOneRow(*traced.write, resolver, declared);
    const Timeline timeline(traced.trace, *traced.write, isOneRow);
    lineage = Flows(traced, timeline, declared).publish();
    resolver.checkMemory();
  }
  lineage.complete = traced.trace.found.isComplete();
  return lineage;
}

}  // namespace
}  // namespace tracing

Lineage findLineage(Connection& connection, const std::string& sql, const Signatures& declared) {
  const int first = firstTokenOf(sql.c_str());
  Lineage lineage;
  if (readsOrWritesRows(first) || first == TK_CREATE) {
    tracing::traceStatement(connection, sql, [&](const tracing::Traced& traced) {
      lineage = tracing::lineageOf(traced, declared);
    });
  } else {
    lineage.complete = findAccess(connection, sql).complete;
  }
  return lineage;
}

}  // namespace origin
