#include "analysis/describe/describe.h"

#include "analysis/describe/walks.h"
#include "analysis/engine/parameter_names.h"
#include "analysis/engine/schema_access.h"
#include "analysis/engine/tokens.h"

namespace origin {
namespace {

// A larger statement is compiled in full, since the user should learn if that takes too long.
constexpr int kMostNodesOfStatement = 400;
// Room for a long chain of views, which SQLite takes quadratic time or worse to flatten.
constexpr int kMostNodesOfView = 25000;

// A WITHOUT ROWID table cannot be read without its key's collation, and SQLite's message does not say so.
Statement compileFirst(Connection& connection, const std::string& sql, Policy::Settings settings) {
  try {
    return connection.compile(sql.c_str(), settings);
  } catch (const Error& error) {
    const std::string message = error.what();
    const char* collation =
        message == "no query solution" ? findCollationOfUnusableIndex(connection.handle()) : nullptr;
    if (!collation) throw;
    throw Error(error.code,
                message + "; an index is unusable, with no such collation sequence: " + collation);
  }
}

void addOutline(const Statement& statement, Descriptor& descriptor) {
  const size_t count = statement.columnCount();
  descriptor.readOnly = statement.isReadOnly();
  if (count == 0) descriptor.cardinality = Cardinality::kNone;
  // A PRAGMA or EXPLAIN has columns that no SELECT accounts for.
  if (descriptor.columns.size() != count) descriptor.columns.assign(count, {});
  for (size_t index = 0; index < count; index++) {
    descriptor.columns[index].name.append(statement.columnName(static_cast<int>(index)));
  }
}

// SQLite counts these as reads, since they write through statements of their own: PRAGMA optimize, its
// table-valued form, and the optimize() of FTS3 and FTS4.
bool writesIndirectly(const Policy::Request& request) {
  switch (request.action) {
    case SQLITE_PRAGMA: return sameName(request.first, "optimize");
    case SQLITE_READ: return sameName(request.first, "pragma_optimize");
    case SQLITE_FUNCTION: return sameName(request.second, "optimize");
    default: return false;
  }
}

Descriptor describeWith(Walks&& walks, Connection& connection, const std::string& sql,
                        Policy::Settings settings) {
  CompileListener<Walks> listener(walks);
  bool mayWrite = false;
  const Policy::Supervisor supervisor = [&](const Policy::Request& request) {
    mayWrite |= writesIndirectly(request);
    return SQLITE_OK;
  };
  const ScopedValue supervised(connection.policy().supervisor, &supervisor);
  const Statement statement = compileOne(connection, sql, settings);
  listener.rethrow();
  Descriptor descriptor;
  descriptor.parameters = namedParametersOf(statement);
  walks.query->complete(descriptor);
  addOutline(statement, descriptor);
  descriptor.readOnly &= !mayWrite;
  walks.keys->complete(descriptor);
  return descriptor;
}

}  // namespace

Descriptor describe(Connection& connection, const std::string& sql, const Signatures& declared,
                    Policy::Settings settings) {
  return describeWith({declared, kMostNodesOfStatement}, connection, sql, settings);
}

Descriptor describeView(Connection& connection, const std::string& database, const std::string& name,
                        const Signatures& declared) {
  const std::string sql = "SELECT * FROM " + quoteName(database) + "." + quoteName(name);
  Descriptor descriptor =
      describeWith({declared, kMostNodesOfView}, connection, sql, Policy::Settings::kRefuse);
  for (ColumnMetadata& column : descriptor.tableColumns) column.copyText();
  return descriptor;
}

Descriptor outlineOf(const Statement& statement) {
  Descriptor descriptor;
  descriptor.parameters = namedParametersOf(statement);
  addOutline(statement, descriptor);
  return descriptor;
}

Statement compileOne(Connection& connection, const std::string& sql, Policy::Settings settings) {
  Statement statement = compileFirst(connection, sql, settings);
  if (!statement) throw Error(SQLITE_MISUSE, "the SQL is empty: it holds no statement");
  if (const char* second = startOfStatement(statement.tail()); *second) {
    throw Error(SQLITE_MISUSE, "expected one statement, but a second one follows", second - sql.c_str());
  }
  return statement;
}

}  // namespace origin
