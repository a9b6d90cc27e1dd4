#include "addon/session.h"

#include "addon/schema_race.h"
#include "analysis/engine/tokens.h"
#include "script/containment.h"
#include "script/effect_recorder.h"
#include "script/foreign_statements.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

Statement compileInScript(Session& session, const char* sql) {
  const auto compile = [&] { return session.connection.compile(sql); };
  if (!mayNameTables(sql)) return compile();
  // SQLite checks only the databases that a statement uses, so a new table would not hide an attached one.
  session.watch.refreshWithinSnapshot();
  return askDespiteSchemaChanges(session, compile);
}

void runToEnd(Connection& connection, Statement& statement) {
  if (!statement) return;
  if (sqlite3_bind_parameter_count(statement.handle()) > 0) {
    throw Error(SQLITE_RANGE, "a script cannot have parameters, as nothing binds them: use query()");
  }
  if (statement.isReadOnly()) {
    while (connection.step(statement)) continue;
  } else {
    connection.runWrite(statement, [] {});
  }
}

// Returns where the statement ends.
const char* execFirst(Session& session, const char* sql) {
  Statement statement = compileInScript(session, sql);
  runToEnd(session.connection, statement);
  return statement.tail();
}

// `take` is given the start of each statement, and returns its end.
template <typename Take>
void forEachStatement(Session& session, const std::string& script, Take take) {
  for (const char* sql = startOfStatement(script.c_str()); *sql; sql = startOfStatement(sql)) {
    const size_t offset = sql - script.c_str();
    try {
      session.runTracked(mayChangeSchema(sql), [&] { sql = take(sql); });
    } catch (Error& error) {
      if (error.byteOffset) *error.byteOffset += offset;
      throw ScriptError(error, offset);
    }
  }
}

}  // namespace

void Session::exec(const std::string& script) {
  forEachStatement(*this, script, [&](const char* sql) { return execFirst(*this, sql); });
}

void Session::load(const std::string& script) {
  ForeignStatements foreign(connection);
  forEachStatement(*this, script, [&](const char* sql) {
    try {
      return execFirst(*this, sql);
    } catch (const Error& error) {
      const char* end = foreign.recover(sql, error);
      if (!end) throw;
      return end;
    }
  });
  runTracked(true, [&] { foreign.finish(); });
}

ScriptEffects Session::execContained(const std::string& script) {
  Containment containment(connection, false);
  EffectRecorder recorder(connection.handle());
  const Policy::Supervisor supervisor = [&](const Policy::Request& request) {
    recorder.note(request);
    return containment.judge(request);
  };
  try {
    const ScopedValue supervised(connection.policy().supervisor, &supervisor);
    forEachStatement(*this, script, [&](const char* sql) {
      Statement statement = containment.admit(sql, [&] { return compileInScript(*this, sql); });
      runToEnd(connection, statement);
      recorder.statementRan(statement, sql);
      return statement.tail();
    });
    containment.checkEnd();
  } catch (...) {
    containment.restore();
    throw;
  }
  containment.restore();
  // The foreign keys are read from SQLite's copy of the schema, which a ROLLBACK TO unloads.
  watch.refreshWithinSnapshot();
  return recorder.effects();
}

void Session::rehearseContained(const std::string& script) {
  Containment containment(connection, true);
  const Policy::Supervisor supervisor = [&](const Policy::Request& request) {
    return containment.judge(request);
  };
  const ScopedValue supervised(connection.policy().supervisor, &supervisor);
  forEachStatement(*this, script, [&](const char* sql) { return containment.rehearse(sql); });
  containment.checkEnd();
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
