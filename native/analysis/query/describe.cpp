#include "analysis/query/describe.h"

#include "analysis/engine/compile_listener.h"
#include "analysis/engine/parameter_names.h"
#include "analysis/engine/schema_access.h"
#include "analysis/engine/tokens.h"
#include "analysis/keys/key_analysis.h"
#include "analysis/query/analyzer.h"

namespace origin {
namespace {

struct Listening {
  const Signatures& declared;
  std::optional<Analyzer> analyzer = {};
};
using Listener = CompileListener<Listening>;

template <typename Action>
void notify(Parse* parse, Action action) noexcept {
  Listener::notify(parse, [&](Listening& listening) {
    // The statement is never run, and finding the constants that repeat in it takes quadratic time.
    parse->okConstFactor = 0;
    action(*listening.analyzer);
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

}  // namespace

Descriptor describe(Connection& connection, const std::string& sql, const Signatures& declared,
                    Policy::Settings settings) {
  Listening listening{declared};
  Listener listener(listening);
  KeyAnalysis keys;
  Descriptor descriptor = outlineOf(compileOne(connection, sql, settings));
  listener.rethrow();
  listening.analyzer->complete(descriptor);
  keys.complete(descriptor);
  return descriptor;
}

Descriptor outlineOf(const Statement& statement) {
  Descriptor descriptor;
  descriptor.readOnly = statement.isReadOnly();
  if (statement.columnCount() == 0) descriptor.cardinality = Cardinality::kNone;
  descriptor.columns.resize(statement.columnCount());
  for (int index = 0; index < statement.columnCount(); index++) {
    descriptor.columns[index].name = statement.columnName(index);
  }
  descriptor.parameters = namedParametersOf(statement);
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

void originOnParse(Parse* parse) {
  origin::Listener::restart(
      parse, [&](origin::Listening& listening) { listening.analyzer.emplace(parse, listening.declared); });
}

void originOnResult(Parse* parse, Select* select) {
  if (!parse->explain) origin::notify(parse, [&](Analyzer& analyzer) { analyzer.onResult(select); });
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
