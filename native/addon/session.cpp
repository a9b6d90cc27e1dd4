#include "addon/session.h"

#include "addon/schema_race.h"
#include "analysis/engine/tokens.h"

namespace origin {
namespace {

Statement compileInScript(Session& session, const char* sql) {
  const auto compile = [&] { return session.connection.compile(sql); };
  if (!mayNameTables(sql)) return compile();
  // SQLite checks only the databases that a statement uses, so a new table would not hide an attached one.
  session.watch.refreshWithinSnapshot();
  return askDespiteSchemaChanges(session, compile);
}

// Returns where the statement ends.
const char* execFirst(Session& session, const char* sql) {
  Statement statement = compileInScript(session, sql);
  if (!statement) return statement.tail();
  if (sqlite3_bind_parameter_count(statement.handle()) > 0) {
    throw Error(SQLITE_RANGE, "a script cannot have parameters, as nothing binds them: use query()");
  }
  if (statement.isReadOnly()) {
    while (session.connection.step(statement)) continue;
  } else {
    session.connection.runWrite(statement, [] {});
  }
  return statement.tail();
}

}  // namespace

void Session::exec(const std::string& script) {
  for (const char* sql = startOfStatement(script.c_str()); *sql; sql = startOfStatement(sql)) {
    const size_t offset = sql - script.c_str();
    try {
      runTracked(mayChangeSchema(sql), [&] { sql = execFirst(*this, sql); });
    } catch (Error& error) {
      if (error.byteOffset) *error.byteOffset += offset;
      throw ScriptError(error, offset);
    }
  }
}

void Session::runTracked(bool changesSchema, const std::function<void()>& run) {
  try {
    run();
  } catch (...) {
    // A failure can roll back a whole transaction, and the DDL in it.
    watch.invalidate();
    throw;
  }
  if (changesSchema) watch.invalidate();
}

}  // namespace origin
