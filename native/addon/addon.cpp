#include <napi.h>

#include "addon/answers.h"
#include "addon/call_boundary.h"
#include "addon/database.h"
#include "analysis/engine/declared_type.h"
#include "analysis/engine/tokens.h"
#include "sqlite/library.h"
#include "sqlite/lock_guard.h"

namespace origin {
namespace {

struct LibraryInfo {
  const char* version;
  std::vector<const char*> compileOptions;
  bool sharesFilesSafely;
};

Napi::Value libraryInfo(const Napi::CallbackInfo& info) {
  return withinBoundary(info[0], [&] {
    LibraryInfo library{sqlite3_libversion(), {}, initializeLibrary().sharesFilesSafely};
    for (int index = 0; const char* option = sqlite3_compileoption_get(index); index++)
      library.compileOptions.push_back(option);
    return fromRecord(info.Env(), library);
  });
}

// Three numbers for each token: its kind, and the string indexes of its start and end.
Napi::Value tokenizeSql(const Napi::CallbackInfo& info) {
  return withinBoundary(info[0], [&] {
    const std::string sql = toText(info[0]);
    const std::vector<SqlToken> tokens = tokenize(sql.c_str());
    auto packed = Napi::Uint32Array::New(info.Env(), tokens.size() * 3);
    uint32_t* next = packed.Data();
    const char* counted = sql.data();
    uint32_t index = 0;
    for (const SqlToken& token : tokens) {
      *next++ = static_cast<uint32_t>(kindOf(token));
      *next++ = index += utf16Length({counted, static_cast<size_t>(token.text.data() - counted)});
      *next++ = index += utf16Length(token.text);
      counted = token.text.data() + token.text.size();
    }
    return packed;
  });
}

Napi::Value declaredType(const Napi::CallbackInfo& info) {
  return withinBoundary(info[0], [&] { return fromRecord(info.Env(), splitDeclaredType(toText(info[0]))); });
}

void closeParked(const Napi::CallbackInfo& info) { withinBoundary(info[0], closeParkedFiles); }

Napi::Value unguardedFile(const Napi::CallbackInfo& info) {
  const std::string_view path = firstUnguardedFile();
  return path.empty() ? Napi::Value() : fromText(info.Env(), path);
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  try {
    initializeLibrary();
  } catch (const Error& error) {
    throw fromError(error, env.Undefined());
  }
  exports["version"] = ORIGIN_VERSION;
  exportDatabase(exports);
  exports["libraryInfo"] = Napi::Function::New<libraryInfo>(env);
  exports["tokenize"] = Napi::Function::New<tokenizeSql>(env);
  exports["declaredType"] = Napi::Function::New<declaredType>(env);
  exports["closeParkedFiles"] = Napi::Function::New<closeParked>(env);
  exports["unguardedFile"] = Napi::Function::New<unguardedFile>(env);
  return exports;
}

}  // namespace
}  // namespace origin

using origin::initialize;
NODE_API_MODULE(sqlite_origin, initialize)
