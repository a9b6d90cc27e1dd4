#include "analysis/describe/describe.h"

#include "analysis/engine/compile_listener.h"
#include "analysis/engine/parameter_names.h"
#include "analysis/engine/schema_access.h"
#include "analysis/engine/tokens.h"
#include "analysis/keys/key_analysis.h"
#include "analysis/query/analyzer.h"
#include "analysis/rules/late_errors.h"

namespace origin {
namespace {

// A larger statement is compiled in full, since the user should learn if that takes too long.
constexpr int kMostNodesOfStatement = 400;
// Room for a long chain of views, which SQLite takes quadratic time or worse to flatten.
constexpr int kMostNodesOfView = 25000;

struct Listening {
  // Null if there is to be no analysis.
  const Signatures* declared;
  int mostNodesToSkip;
  std::optional<Analyzer> analyzer = {};
};
using Listener = CompileListener<Listening>;

template <typename Action>
void notify(Parse* parse, Action action) noexcept {
  Listener::notify(parse, [&](Listening& listening) {
    // The statement is never run, and finding the constants that repeat in it takes quadratic time.
    parse->okConstFactor = 0;
    if (!listening.analyzer) return;
    action(*listening.analyzer);
    if (!parse->skipsCode) listening.analyzer->copyPublishedText();
  });
}

// The tree of a write matters for its parameters, and for the sources of what it returns.
template <typename Action>
void notifyOfWrite(Parse* parse, Action action) noexcept {
  if (parse->nVar || parse->bReturning) notify(parse, action);
}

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

Descriptor describeWith(Listening& listening, Connection& connection, const std::string& sql,
                        Policy::Settings settings) {
  Listener listener(listening);
  KeyAnalysis keys;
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
  listening.analyzer->complete(descriptor);
  addOutline(statement, descriptor);
  descriptor.readOnly &= !mayWrite;
  keys.complete(descriptor);
  return descriptor;
}

}  // namespace

Descriptor describe(Connection& connection, const std::string& sql, const Signatures& declared,
                    Policy::Settings settings) {
  Listening listening{&declared, kMostNodesOfStatement};
  return describeWith(listening, connection, sql, settings);
}

Descriptor describeView(Connection& connection, const std::string& database, const std::string& name,
                        const Signatures& declared) {
  Listening listening{&declared, kMostNodesOfView};
  const std::string sql = "SELECT * FROM " + quoteName(database) + "." + quoteName(name);
  Descriptor descriptor = describeWith(listening, connection, sql, Policy::Settings::kRefuse);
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

using origin::Analyzer;
using origin::Listening;

void originOnParse(Parse* parse) {
  origin::Listener::restart(parse, [&](Listening& listening) {
    if (listening.declared) listening.analyzer.emplace(parse, *listening.declared);
  });
}

void originOnResult(Parse* parse, Select* select) {
  if (parse->explain) return;
  origin::Listener::notify(parse, [&](Listening& listening) {
    parse->skipsColumnTypes = true;
    parse->skipsCode =
        !parse->bReturning && !origin::mayFailLate(parse->db, select, listening.mostNodesToSkip);
  });
  origin::notify(parse, [&](Analyzer& analyzer) { analyzer.onResult(select); });
}

void originOnValuesRow(Parse* parse, Subquery* values, ExprList* row) {
  origin::notify(parse, [&](Analyzer& analyzer) { analyzer.onValuesRow(values, row); });
}

void originOnInsertRow(Parse* parse, Table* table, IdList* columns, ExprList* row) {
  origin::notifyOfWrite(parse, [&](Analyzer& analyzer) { analyzer.onInsertRow(table, columns, row); });
}

void originOnInsertSelect(Parse* parse, Table* table, IdList* columns, Select* select) {
  origin::notifyOfWrite(parse, [&](Analyzer& analyzer) { analyzer.onInsertSelect(table, columns, select); });
}

void originOnChange(Parse* parse, SrcList* target, ExprList* assignments, Expr* where) {
  origin::notifyOfWrite(parse, [&](Analyzer& analyzer) { analyzer.onChange(target, assignments, where); });
}

void originOnUpsert(Parse* parse, Upsert* upsert) {
  if (parse->nVar) origin::notify(parse, [&](Analyzer& analyzer) { analyzer.onUpsert(upsert); });
}

void originOnViewRows(Parse* parse, Select* select) {
  if (parse->nVar) origin::notify(parse, [&](Analyzer& analyzer) { analyzer.onViewRows(select); });
}

void originOnUpdateFrom(Parse* parse, Table* table, ExprList* assignments, Select* select) {
  origin::notifyOfWrite(parse,
                        [&](Analyzer& analyzer) { analyzer.onUpdateFrom(table, assignments, select); });
}
