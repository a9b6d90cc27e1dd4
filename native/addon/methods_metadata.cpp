// All but `refresh` answer from the schema as the last `refresh` left it.
#include "addon/methods.h"
#include "addon/pack_catalog.h"
#include "addon/pack_results.h"
#include "addon/schema_race.h"
#include "addon/values.h"
#include "analysis/catalog/schema_lookup.h"
#include "analysis/query/describe.h"

namespace origin::methods {

Napi::Value refresh(Session& session, const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), session.watch.refresh());
}

Napi::Value describe(Session& session, const Napi::CallbackInfo& info) {
  const auto settings = info[2].As<Napi::Boolean>() ? Policy::Settings::kSkip : Policy::Settings::kRefuse;
  const Descriptor descriptor =
      origin::describe(session.connection, toText(info[0]), session.declared, settings);
  Packer out;
  packDescriptor(out, descriptor, session.sharedColumns, info[1].As<Napi::Number>().Uint32Value());
  return fromText(info.Env(), out.packed());
}

Napi::Value compile(Session& session, const Napi::CallbackInfo& info) {
  session.connection.compile(toText(info[0]).c_str(), Policy::Settings::kRefuse);
  return {};
}

Napi::Value columns(Session& session, const Napi::CallbackInfo& info) {
  Packer out;
  packRawColumns(out, compileOne(session.connection, toText(info[0]), Policy::Settings::kRefuse));
  return fromText(info.Env(), out.packed());
}

Napi::Value columnMetadata(Session& session, const Napi::CallbackInfo& info) {
  const ColumnMetadata metadata = origin::columnMetadata(session.connection.handle(), toText(info[0]),
                                                         toText(info[1]), toOptionalText(info[2]));
  Packer out;
  packMetadata(out, metadata);
  return fromText(info.Env(), out.packed());
}

Napi::Value databases(Session& session, const Napi::CallbackInfo& info) {
  Packer out;
  std::vector<DatabaseInfo> list = listDatabases(session.connection.handle());
  list.front().readOnly |= session.connection.isReadOnly();
  packDatabases(out, list);
  return fromText(info.Env(), out.packed());
}

// In pieces, since one large buffer and its copy would each need fresh pages of memory.
Napi::Value schema(Session& session, const Napi::CallbackInfo& info) {
  constexpr size_t kPieceBytes = 32 * 1024;
  auto pieces = Napi::Array::New(info.Env());
  Packer out;
  const auto endPiece = [&](std::string_view database) {
    out.flag(false);
    out.text(database);
    pieces[pieces.Length()] = fromText(info.Env(), out.packed());
    out.clear();
  };
  SharedRecords records;
  endPiece(
      session.catalog.forEachTable(toText(info[0]), info[1].As<Napi::Boolean>(), [&](const TableInfo& table) {
        out.flag(true);
        packTable(out, table, records);
        if (out.packed().size() >= kPieceBytes) endPiece("");
      }));
  return pieces;
}

Napi::Value table(Session& session, const Napi::CallbackInfo& info) {
  Packer out;
  SharedRecords records;
  packTable(out, session.catalog.table(toText(info[0]), toOptionalText(info[1])), records);
  return fromText(info.Env(), out.packed());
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
