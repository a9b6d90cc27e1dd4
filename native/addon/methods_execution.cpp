#include "addon/answers.h"
#include "addon/methods.h"
#include "addon/schema_race.h"
#include "addon/values.h"
#include "analysis/describe/describe.h"
#include "analysis/engine/tokens.h"
#include "sqlite/observation.h"

namespace origin::methods {
namespace {

// The columns that the rows really have, unless those described at `generation` are sure to be the same.
std::optional<Descriptor> revisedDescriptor(Session& session, const std::string& sql, const Cursor& cursor,
                                            uint32_t generation) {
  if (!cursor.wasRecompiled() && generation == session.watch.generation()) return std::nullopt;
  // With no refresh, the in-memory schema is still the one that the statement runs on.
  return origin::describe(session.connection, sql, session.declared, Policy::Settings::kRefuse);
}

Statement compileToRun(Session& session, const std::string& sql, Policy::Settings settings) {
  return askDespiteSchemaChanges(session, [&] { return compileOne(session.connection, sql, settings); });
}

}  // namespace

Napi::Value exec(Session& session, const Arguments& arguments) {
  session.exec(toText(arguments[0]));
  return {};
}

Napi::Value load(Session& session, const Arguments& arguments) {
  session.load(toText(arguments[0]));
  return {};
}

Napi::Value execContained(Session& session, const Arguments& arguments) {
  const std::string script = toText(arguments[0]);
  const bool isRehearsal = arguments[1].As<Napi::Boolean>();
  if (isRehearsal) session.rehearseContained(script);
  return fromRecord(arguments.env(), isRehearsal ? ScriptEffects{} : session.execContained(script));
}

Napi::Value start(Session& session, const Arguments& arguments) {
  const Napi::Env env = arguments.env();
  const std::string sql = toText(arguments[0]);
  const bool changesSchema = mayChangeSchema(sql.c_str());
  std::optional<Cursor> cursor;
  session.runTracked(changesSchema, [&] {
    Statement statement = compileToRun(session, sql, Policy::Settings::kAllow);
    bindValues(statement, arguments[1].As<Napi::Array>());
    cursor.emplace(session.connection, std::move(statement));
  });

  auto started = Napi::Object::New(env);
  // A PRAGMA that sets something was described as doing nothing.
  const std::optional<Descriptor> revised =
      changesSchema ? outlineOf(cursor->statement())
                    : revisedDescriptor(session, sql, *cursor, arguments[2].As<Napi::Number>().Uint32Value());
  if (revised) started["descriptor"] = fromDescriptor(*revised, *session.sharedRecords, arguments[3]);
  // DDL can write to shadow tables, which are no rows of the user's.
  started["changes"] = changesSchema ? 0.0 : static_cast<double>(cursor->changes());
  started["lastInsertRowid"] =
      Napi::BigInt::New(env, int64_t{sqlite3_last_insert_rowid(session.connection.handle())});
  if (!cursor->isDone()) {
    started["cursor"] = static_cast<double>(++session.lastCursorId);
    session.cursors.emplace(session.lastCursorId, std::move(*cursor));
  }
  return started;
}

Napi::Value fetch(Session& session, const Arguments& arguments) {
  Cursor& cursor = session.cursors.at(arguments[0].As<Napi::Number>().Int64Value());
  RowBatch batch;
  session.runTracked(false, [&] { batch = cursor.fetch(arguments[1].As<Napi::Boolean>()); });
  Napi::Object result =
      fromBatch(batch, arguments[2].As<Napi::Uint8Array>(), arguments[3].As<Napi::Float64Array>());
  result["done"] = cursor.isDone();
  return result;
}

Napi::Value finish(Session& session, const Arguments& arguments) {
  session.cursors.erase(arguments[0].As<Napi::Number>().Int64Value());
  return {};
}

Napi::Value observe(Session& session, const Arguments& arguments) {
  const std::string sql = toText(arguments[0]);
  Statement statement = compileToRun(session, sql, Policy::Settings::kRefuse);
  // SQLite also calls BEGIN and ATTACH read-only.
  if (!statement.isReadOnly() || statement.columnCount() == 0) {
    throw Error(SQLITE_MISUSE, "observe() runs only read-only statements that return rows");
  }
  bindValues(statement, arguments[1].As<Napi::Array>());
  Observation observation;
  session.runTracked(mayChangeSchema(sql.c_str()), [&] {
    const int64_t limit = arguments[2].As<Napi::Number>().Int64Value();
    observation = origin::observe(session.connection, statement, limit);
  });
  for (size_t index = 0; index < observation.columns.size(); index++)
    observation.columns[index].name = statement.columnName(static_cast<int>(index));
  return fromRecord(arguments.env(), observation);
}

Napi::Value inTransaction(Session& session, const Arguments& arguments) {
  return Napi::Boolean::New(arguments.env(), !sqlite3_get_autocommit(session.connection.handle()));
}

Napi::Value attach(Session& session, const Arguments& arguments) {
  session.watch.invalidate();
  session.connection.attach(toText(arguments[0]), toText(arguments[1]));
  return {};
}

Napi::Value serialize(Session& session, const Arguments& arguments) {
  Napi::Value bytes;
  session.connection.withImage([&](std::string_view image) { bytes = fromBytes(arguments.env(), image); });
  return bytes;
}

}  // namespace origin::methods
