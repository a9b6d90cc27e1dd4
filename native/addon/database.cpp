#include "addon/database.h"

#include "addon/call_boundary.h"
#include "addon/opening.h"
#include "addon/schema_race.h"
#include "analysis/freshness/borrowed_reads.h"

namespace origin {
namespace {

template <methods::Method* method>
Napi::Value asMetadataCall(Session& session, const Napi::CallbackInfo& info) {
  const BorrowedReads borrowed(session.connection.handle());
  return askDespiteSchemaChanges(session, [&] { return method(session, info); });
}

}  // namespace

template <methods::Method* method>
Napi::Value Database::invoke(const Napi::CallbackInfo& info) {
  return withinBoundary(info, [&] {
    if (!session_) throw Error("CLOSED", "the database is closed");
    return method(*session_, info);
  });
}

Napi::Function Database::define(Napi::Env env) {
  using namespace methods;
  return DefineClass(env, "NativeDatabase",
                     {
                         InstanceMethod<&Database::invoke<refresh>>("refresh"),
                         InstanceMethod<&Database::invoke<asMetadataCall<methods::describe>>>("describe"),
                         InstanceMethod<&Database::invoke<asMetadataCall<methods::access>>>("access"),
                         InstanceMethod<&Database::invoke<asMetadataCall<tokenKinds>>>("tokenKinds"),
                         InstanceMethod<&Database::invoke<asMetadataCall<compile>>>("compile"),
                         InstanceMethod<&Database::invoke<asMetadataCall<columns>>>("columns"),
                         InstanceMethod<&Database::invoke<asMetadataCall<columnMetadata>>>("columnMetadata"),
                         InstanceMethod<&Database::invoke<databases>>("databases"),
                         InstanceMethod<&Database::invoke<asMetadataCall<schema>>>("schema"),
                         InstanceMethod<&Database::invoke<asMetadataCall<table>>>("table"),
                         InstanceMethod<&Database::invoke<tableNames>>("tableNames"),
                         InstanceMethod<&Database::invoke<hasTable>>("hasTable"),
                         InstanceMethod<&Database::invoke<asMetadataCall<hasColumn>>>("hasColumn"),
                         InstanceMethod<&Database::invoke<hasIndex>>("hasIndex"),
                         InstanceMethod<&Database::invoke<exec>>("exec"),
                         InstanceMethod<&Database::invoke<load>>("load"),
                         InstanceMethod<&Database::invoke<execContained>>("execContained"),
                         InstanceMethod<&Database::invoke<start>>("start"),
                         InstanceMethod<&Database::invoke<fetch>>("fetch"),
                         InstanceMethod<&Database::invoke<finish>>("finish"),
                         InstanceMethod<&Database::invoke<methods::observe>>("observe"),
                         InstanceMethod<&Database::invoke<inTransaction>>("inTransaction"),
                         InstanceMethod<&Database::invoke<attach>>("attach"),
                         InstanceMethod<&Database::invoke<serialize>>("serialize"),
                         InstanceMethod<&Database::close>("close"),
                     });
}

Database::Database(const Napi::CallbackInfo& info) : ObjectWrap(info) {
  session_ = withinBoundary(info, [&] { return openSession(info[0].As<Napi::Object>()); });
}

}  // namespace origin
