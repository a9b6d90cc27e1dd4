// All but `refresh` answer from the schema as the last `refresh` left it.
#include "addon/answers.h"
#include "addon/methods.h"
#include "addon/schema_race.h"
#include "addon/values.h"
#include "analysis/access/access.h"
#include "analysis/catalog/definition_tokens.h"
#include "analysis/catalog/schema_lookup.h"
#include "analysis/describe/describe.h"
#include "analysis/lineage/lineage.h"

namespace origin::methods {
namespace {

// A result column as the C API reports it.
struct RawColumn {
  const char* name;
  std::optional<const char*> column, table, database, type;
};

std::optional<const char*> unlessNull(const char* text) { return text ? std::optional(text) : std::nullopt; }

}  // namespace

Napi::Value refresh(Session& session, const Arguments& arguments) {
  return Napi::Number::New(arguments.env(), session.watch.refresh());
}

Napi::Value describe(Session& session, const Arguments& arguments) {
  const auto settings =
      arguments[2].As<Napi::Boolean>() ? Policy::Settings::kSkip : Policy::Settings::kRefuse;
  const Descriptor descriptor =
      origin::describe(session.connection, toText(arguments[0]), session.declared, settings);
  return fromDescriptor(descriptor, *session.sharedRecords, arguments[1]);
}

Napi::Value access(Session& session, const Arguments& arguments) {
  return fromRecord(arguments.env(), findAccess(session.connection, toText(arguments[0])));
}

Napi::Value lineage(Session& session, const Arguments& arguments) {
  return fromRecord(arguments.env(), findLineage(session.connection, toText(arguments[0]), session.declared));
}

Napi::Value tokenKinds(Session& session, const Arguments& arguments) {
  return fromRecord(arguments.env(), kindsInDefinition(session.connection, toText(arguments[0])));
}

Napi::Value compile(Session& session, const Arguments& arguments) {
  session.connection.compile(toText(arguments[0]).c_str(), Policy::Settings::kRefuse);
  return {};
}

Napi::Value columns(Session& session, const Arguments& arguments) {
  const Statement statement = compileOne(session.connection, toText(arguments[0]), Policy::Settings::kRefuse);
  sqlite3_stmt* handle = statement.handle();
  std::vector<RawColumn> columns;
  for (int index = 0; index < statement.columnCount(); index++) {
    columns.push_back({statement.columnName(index), unlessNull(sqlite3_column_origin_name(handle, index)),
                       unlessNull(sqlite3_column_table_name(handle, index)),
                       unlessNull(sqlite3_column_database_name(handle, index)),
                       unlessNull(sqlite3_column_decltype(handle, index))});
  }
  return fromRecord(arguments.env(), columns);
}

Napi::Value columnMetadata(Session& session, const Arguments& arguments) {
  const ColumnMetadata metadata = origin::columnMetadata(session.connection.handle(), toText(arguments[0]),
                                                         toText(arguments[1]), toOptionalText(arguments[2]));
  return fromRecord(arguments.env(), metadata);
}

Napi::Value databases(Session& session, const Arguments& arguments) {
  std::vector<DatabaseInfo> list = listDatabases(session.connection.handle());
  list.front().readOnly |= session.connection.isReadOnly();
  return fromRecord(arguments.env(), list);
}

// In pieces, since one large buffer and its copy would each need fresh pages of memory. Each is just large
// enough that V8's collector does not copy it.
Napi::Value schema(Session& session, const Arguments& arguments) {
  constexpr size_t kPieceBytes = 132 * 1024;
  auto pieces = Napi::Array::New(arguments.env());
  SharedRecords records;
  RecordPacker out(records);
  out.reserve(2 * kPieceBytes);
  const auto endPiece = [&](std::string_view database) {
    out.write(false);
    out.write(database);
    pieces[pieces.Length()] = fromText(arguments.env(), out.packed());
    out.clear();
  };
  endPiece(session.catalog.forEachTable(toText(arguments[0]), arguments[1].As<Napi::Boolean>(),
                                        [&](const TableInfo& table) {
                                          out.write(true);
                                          out.write(table);
                                          if (out.packed().size() >= kPieceBytes) endPiece("");
                                        }));
  return pieces;
}

Napi::Value table(Session& session, const Arguments& arguments) {
  return fromRecord(arguments.env(),
                    session.catalog.table(toText(arguments[0]), toOptionalText(arguments[1])));
}

Napi::Value tableNames(Session& session, const Arguments& arguments) {
  return fromRecord(arguments.env(), session.catalog.tableNames(toText(arguments[0]), false));
}

Napi::Value hasTable(Session& session, const Arguments& arguments) {
  sqlite3* db = session.connection.handle();
  return Napi::Boolean::New(arguments.env(),
                            origin::hasTable(db, toText(arguments[0]), toOptionalText(arguments[1])));
}

Napi::Value hasColumn(Session& session, const Arguments& arguments) {
  sqlite3* db = session.connection.handle();
  const auto ask = [&] {
    return origin::hasColumn(db, toText(arguments[0]), toText(arguments[1]), toOptionalText(arguments[2]));
  };
  const uint32_t generation = session.watch.generation();
  std::optional<bool> found = ask();
  if (!found.has_value() && session.watch.hasChangedSince(generation))
    found = askWithinSnapshot(session, ask);
  return Napi::Boolean::New(arguments.env(), found.value_or(false));
}

Napi::Value hasIndex(Session& session, const Arguments& arguments) {
  sqlite3* db = session.connection.handle();
  return Napi::Boolean::New(arguments.env(),
                            origin::hasIndex(db, toText(arguments[0]), toOptionalText(arguments[1])));
}

}  // namespace origin::methods
