// All but `refresh` answer from the schema as the last `refresh` left it.
#include "addon/methods.h"
#include "addon/packing.h"
#include "addon/values.h"
#include "analysis/describe.h"
#include "analysis/schema_lookup.h"

namespace origin::methods {

Napi::Value refresh(Session& session, const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), session.watch.refresh());
}

Napi::Value describe(Session& session, const Napi::CallbackInfo& info) {
  const auto settings = info[2].As<Napi::Boolean>() ? Policy::Settings::kSkip : Policy::Settings::kRefuse;
  const Descriptor descriptor =
      origin::describe(session.connection, toText(info[0]), session.declared, settings);
  JsonWriter json;
  session.packer.pack(json, descriptor, info[1].As<Napi::Number>().Uint32Value());
  return fromText(info.Env(), json.text());
}

Napi::Value compile(Session& session, const Napi::CallbackInfo& info) {
  session.connection.compile(toText(info[0]).c_str(), Policy::Settings::kRefuse);
  return {};
}

Napi::Value columns(Session& session, const Napi::CallbackInfo& info) {
  JsonWriter json;
  packRawColumns(json, compileOne(session.connection, toText(info[0]), Policy::Settings::kRefuse));
  return fromText(info.Env(), json.text());
}

Napi::Value columnMetadata(Session& session, const Napi::CallbackInfo& info) {
  const ColumnMetadata metadata = origin::columnMetadata(session.connection.handle(), toText(info[0]),
                                                         toText(info[1]), toOptionalText(info[2]));
  JsonWriter json;
  json.object([&] { packMetadata(json, metadata); });
  return fromText(info.Env(), json.text());
}

Napi::Value databases(Session& session, const Napi::CallbackInfo& info) {
  JsonWriter json;
  packDatabases(json, listDatabases(session.connection.handle()));
  return fromText(info.Env(), json.text());
}

Napi::Value schema(Session& session, const Napi::CallbackInfo& info) {
  JsonWriter json;
  json.object([&] {
    std::string database;
    json.key("tables").array([&] {
      database = session.catalog.forEachTable(toText(info[0]), info[1].As<Napi::Boolean>(),
                                              [&](const TableInfo& table) { packTable(json, table); });
    });
    json.field("database", database);
  });
  return fromText(info.Env(), json.text());
}

Napi::Value table(Session& session, const Napi::CallbackInfo& info) {
  JsonWriter json;
  packTable(json, session.catalog.table(toText(info[0]), toOptionalText(info[1])));
  return fromText(info.Env(), json.text());
}

Napi::Value hasTable(Session& session, const Napi::CallbackInfo& info) {
  sqlite3* db = session.connection.handle();
  return Napi::Boolean::New(info.Env(), origin::hasTable(db, toText(info[0]), toOptionalText(info[1])));
}

Napi::Value hasColumn(Session& session, const Napi::CallbackInfo& info) {
  sqlite3* db = session.connection.handle();
  return Napi::Boolean::New(info.Env(),
                            origin::hasColumn(db, toText(info[0]), toText(info[1]), toOptionalText(info[2])));
}

Napi::Value hasIndex(Session& session, const Napi::CallbackInfo& info) {
  sqlite3* db = session.connection.handle();
  return Napi::Boolean::New(info.Env(), origin::hasIndex(db, toText(info[0]), toOptionalText(info[1])));
}

}  // namespace origin::methods
