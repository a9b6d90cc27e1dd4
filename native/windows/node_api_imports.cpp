// A DLL's import table names the file that each function comes from, so an addon that is linked to node.exe
// loads in no other program. This fills the import slots from whatever program has loaded us: a renamed Node,
// Electron or Bun. With MSVC, cmake-js's delay-load hook does the same.
#ifdef __MINGW32__

#include <windows.h>

#include "node_api_names.h"

// The compiler calls an imported function through a pointer of this name.
#define DEFINE_SLOT(name) FARPROC __imp_##name;
extern "C" {
FOR_EACH_NODE_API_NAME(DEFINE_SLOT)
}

namespace origin {
namespace {

__attribute__((constructor)) void bindNodeApi() {
  HMODULE host = GetModuleHandleW(L"libnode.dll");
  if (!host) host = GetModuleHandleW(nullptr);
#define FILL_SLOT(name) __imp_##name = GetProcAddress(host, #name);
  FOR_EACH_NODE_API_NAME(FILL_SLOT)

  // Node unloads an addon when the worker that loaded it ends, but the thread's destructors run after that.
  HMODULE self;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&bindNodeApi), &self);
}

}  // namespace
}  // namespace origin

#endif
