#include "addon/opening.h"

#include "addon/call_boundary.h"
#include "addon/values.h"
#include "sqlite/faults.h"
#include "sqlite/names.h"

namespace origin {
namespace {

template <typename Action>
void forEachIn(Napi::Value list, Action action) {
  const auto array = list.As<Napi::Array>();
  for (uint32_t index = 0; index < array.Length(); index++) action(array.Get(index));
}

}  // namespace

std::unique_ptr<Session> openSession(Napi::Object options) {
  const auto flag = [](Napi::Object object, const char* name) {
    return object.Get(name).ToBoolean().Value();
  };
  ConnectionOptions settings;
  settings.path = toText(options["path"]);
  settings.write = flag(options, "write");
  settings.create = flag(options, "create");
  settings.mayTouchFiles = flag(options, "mayTouchFiles");
  settings.defensive = flag(options, "defensive");
  settings.doubleQuotedStrings = flag(options, "doubleQuotedStrings");
  settings.busyTimeoutMs = options.Get("busyTimeoutMs").As<Napi::Number>().Int32Value();
  settings.compileTimeoutMs = options.Get("compileTimeoutMs").As<Napi::Number>().DoubleValue();
#ifdef __SANITIZE_ADDRESS__
  if (const Napi::Value plan = options["faultPlan"]; plan.IsTypedArray()) {
    Napi::Persistent(plan.As<Napi::Object>()).SuppressDestruct();
    faults::plan = reinterpret_cast<faults::Plan*>(plan.As<Napi::Int32Array>().Data());
  }
#endif

  auto session = std::make_unique<Session>(settings);
  Connection& connection = session->connection;
  sqlite3* db = connection.handle();
  constexpr int kInstructionsBetweenChecks = 1000000;
  sqlite3_progress_handler(db, kInstructionsBetweenChecks, isThreadStopping, napi_env(options.Env()));
  if (const Napi::Value image = options["image"]; !image.IsUndefined()) {
    connection.loadImage(toBytes(image), settings.write);
  }
  forEachIn(options["functions"], [&](Napi::Value entry) {
    const auto function = entry.As<Napi::Object>();
    const std::string name = toText(function["name"]);
    const auto types = static_cast<Types>(function.Get("types").As<Napi::Number>().Uint32Value());
    connection.standIns().addFunction(db, name, flag(function, "aggregate"));
    session->declared[lowerCase(name)] = {types, flag(function, "nullable")};
  });
  forEachIn(options["collations"],
            [&](Napi::Value name) { connection.standIns().addCollation(db, toText(name)); });
  // After the stand-ins, so that a function which is both declared and loaded has its signature and can run.
  forEachIn(options["extensions"], [&](Napi::Value path) { connection.loadExtension(toText(path)); });
  return session;
}

}  // namespace origin
