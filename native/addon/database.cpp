// JavaScript holds a database as an external value, and passes it first to each method. That is much quicker
// to look into than a wrapped object. No method calls back into JavaScript, so none can be re-entered.
#include "addon/database.h"

#include "addon/call_boundary.h"
#include "addon/methods.h"
#include "addon/opening.h"
#include "addon/schema_race.h"
#include "analysis/freshness/borrowed_reads.h"

namespace origin {
namespace {

// Null once it is closed.
using Handle = std::unique_ptr<Session>;

template <typename Value>
Napi::Value toExternal(Napi::Env env, Value value) {
  auto owned = std::make_unique<Value>(std::move(value));
  const auto external =
      Napi::External<Value>::New(env, owned.get(), [](Napi::Env, Value* kept) { delete kept; });
  owned.release();
  return external;
}

template <typename Value>
Value& inExternal(Napi::Value external) {
  return *external.As<Napi::External<Value>>().Data();
}

Napi::Value newSharedRecords(const Napi::CallbackInfo& info) {
  return withinBoundary(info[0], [&] { return toExternal(info.Env(), std::make_shared<SharedRecords>()); });
}

Napi::Value openDatabase(const Napi::CallbackInfo& info) {
  return withinBoundary(info[0], [&] {
    Handle session = openSession(info[0].As<Napi::Object>());
    session->sharedRecords = inExternal<std::shared_ptr<SharedRecords>>(info[1]);
    return toExternal(info.Env(), std::move(session));
  });
}

void closeDatabase(const Napi::CallbackInfo& info) { inExternal<Handle>(info[0]).reset(); }

template <methods::Method* method>
Napi::Value invoke(const Napi::CallbackInfo& info) {
  const Arguments arguments{info};
  return withinBoundary(arguments[0], [&] {
    const Handle& session = inExternal<Handle>(info[0]);
    if (!session) throw Error("CLOSED", "the database is closed");
    return method(*session, arguments);
  });
}

template <methods::Method* method>
Napi::Value asMetadataCall(Session& session, const Arguments& arguments) {
  const BorrowedReads borrowed(session.connection.handle());
  return askDespiteSchemaChanges(session, [&] { return method(session, arguments); });
}

template <methods::Method* method>
void add(Napi::Object exports, const char* name) {
  exports[name] = Napi::Function::New<invoke<method>>(exports.Env());
}

}  // namespace

void exportDatabase(Napi::Object exports) {
  using namespace methods;
  const Napi::Env env = exports.Env();
  exports["sharedRecords"] = Napi::Function::New<newSharedRecords>(env);
  exports["open"] = Napi::Function::New<openDatabase>(env);
  add<refresh>(exports, "refresh");
  add<asMetadataCall<methods::describe>>(exports, "describe");
  add<asMetadataCall<methods::access>>(exports, "access");
  add<asMetadataCall<methods::lineage>>(exports, "lineage");
  add<asMetadataCall<tokenKinds>>(exports, "tokenKinds");
  add<asMetadataCall<compile>>(exports, "compile");
  add<asMetadataCall<columns>>(exports, "columns");
  add<asMetadataCall<columnMetadata>>(exports, "columnMetadata");
  add<databases>(exports, "databases");
  add<asMetadataCall<schema>>(exports, "schema");
  add<asMetadataCall<table>>(exports, "table");
  add<tableNames>(exports, "tableNames");
  add<hasTable>(exports, "hasTable");
  add<asMetadataCall<hasColumn>>(exports, "hasColumn");
  add<hasIndex>(exports, "hasIndex");
  add<exec>(exports, "exec");
  add<load>(exports, "load");
  add<execContained>(exports, "execContained");
  add<start>(exports, "start");
  add<fetch>(exports, "fetch");
  add<finish>(exports, "finish");
  add<methods::observe>(exports, "observe");
  add<inTransaction>(exports, "inTransaction");
  add<attach>(exports, "attach");
  add<serialize>(exports, "serialize");
  exports["close"] = Napi::Function::New<closeDatabase>(env);
}

}  // namespace origin
