// All but `refresh` answer from the schema as the last `refresh` left it.
#include "addon/answers.h"
#include "addon/methods.h"
#include "addon/schema_race.h"
#include "addon/values.h"
#include "analysis/access/access.h"
#include "analysis/catalog/definition_tokens.h"
#include "analysis/catalog/schema_lookup.h"
#include "analysis/query/describe.h"

namespace origin::methods {
namespace {

// A result column as the C API reports it.
struct RawColumn {
  const char* name;
  std::optional<const char*> column, table, database, type;
};

std::optional<const char*> unlessNull(const char* text) { return text ? std::optional(text) : std::nullopt; }

}  // namespace

Napi::Value refresh(Session& session, const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), session.watch.refresh());
}

Napi::Value describe(Session& session, const Napi::CallbackInfo& info) {
  const auto settings = info[2].As<Napi::Boolean>() ? Policy::Settings::kSkip : Policy::Settings::kRefuse;
  const Descriptor descriptor =
      origin::describe(session.connection, toText(info[0]), session.declared, settings);
  return fromDescriptor(descriptor, session.sharedColumns, info[1]);
}

Napi::Value access(Session& session, const Napi::CallbackInfo& info) {
  return fromRecord(info.Env(), findAccess(session.connection, toText(info[0])));
}

Napi::Value tokenKinds(Session& session, const Napi::CallbackInfo& info) {
  return fromRecord(info.Env(), kindsInDefinition(session.connection, toText(info[0])));
}

Napi::Value compile(Session& session, const Napi::CallbackInfo& info) {
  session.connection.compile(toText(info[0]).c_str(), Policy::Settings::kRefuse);
  return {};
}

Napi::Value columns(Session& session, const Napi::CallbackInfo& info) {
  const Statement statement = compileOne(session.connection, toText(info[0]), Policy::Settings::kRefuse);
  sqlite3_stmt* handle = statement.handle();
  std::vector<RawColumn> columns;
  for (int index = 0; index < statement.columnCount(); index++) {
    columns.push_back({statement.columnName(index), unlessNull(sqlite3_column_origin_name(handle, index)),
                       unlessNull(sqlite3_column_table_name(handle, index)),
                       unlessNull(sqlite3_column_database_name(handle, index)),
                       unlessNull(sqlite3_column_decltype(handle, index))});
  }
  return fromRecord(info.Env(), columns);
}

Napi::Value columnMetadata(Session& session, const Napi::CallbackInfo& info) {
  const ColumnMetadata metadata = origin::columnMetadata(session.connection.handle(), toText(info[0]),
                                                         toText(info[1]), toOptionalText(info[2]));
  return fromRecord(info.Env(), metadata);
}

Napi::Value databases(Session& session, const Napi::CallbackInfo& info) {
  std::vector<DatabaseInfo> list = listDatabases(session.connection.handle());
  list.front().readOnly |= session.connection.isReadOnly();
  return fromRecord(info.Env(), list);
}

// In pieces, since one large buffer and its copy would each need fresh pages of memory.
Napi::Value schema(Session& session, const Napi::CallbackInfo& info) {
  constexpr size_t kPieceBytes = 32 * 1024;
  auto pieces = Napi::Array::New(info.Env());
  SharedRecords records;
  RecordPacker out(records);
  const auto endPiece = [&](std::string_view database) {
    out.write(false);
    out.write(database);
    pieces[pieces.Length()] = fromText(info.Env(), out.packed());
    out.clear();
  };
  endPiece(
      session.catalog.forEachTable(toText(info[0]), info[1].As<Napi::Boolean>(), [&](const TableInfo& table) {
        out.write(true);
        out.write(table);
        if (out.packed().size() >= kPieceBytes) endPiece("");
      }));
  return pieces;
}

Napi::Value table(Session& session, const Napi::CallbackInfo& info) {
  return fromRecord(info.Env(), session.catalog.table(toText(info[0]), toOptionalText(info[1])));
}

Napi::Value tableNames(Session& session, const Napi::CallbackInfo& info) {
  return fromRecord(info.Env(), session.catalog.tableNames(toText(info[0]), false));
}

Napi::Value hasTable(Session& session, const Napi::CallbackInfo& info) {
  sqlite3* db = session.connection.handle();
  return Napi::Boolean::New(info.Env(), origin::hasTable(db, toText(info[0]), toOptionalText(info[1])));
}

Napi::Value hasColumn(Session& session, const Napi::CallbackInfo& info) {
  sqlite3* db = session.connection.handle();
  const auto ask = [&] {
    return origin::hasColumn(db, toText(info[0]), toText(info[1]), toOptionalText(info[2]));
  };
  const uint32_t generation = session.watch.generation();
  std::optional<bool> found = ask();
  if (!found.has_value() && session.watch.hasChangedSince(generation))
    found = askWithinSnapshot(session, ask);
  return Napi::Boolean::New(info.Env(), found.value_or(false));
}

Napi::Value hasIndex(Session& session, const Napi::CallbackInfo& info) {
  sqlite3* db = session.connection.handle();
  return Napi::Boolean::New(info.Env(), origin::hasIndex(db, toText(info[0]), toOptionalText(info[1])));
}

}  // namespace origin::methods
