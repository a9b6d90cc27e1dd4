#pragma once

#include <napi.h>

#include "addon/values.h"
#include "sqlite/budget.h"

namespace origin {

// worker.terminate() cannot stop native code, but it does make any call that could run JavaScript fail.
inline int isThreadStopping(void* context) {
  const auto env = static_cast<napi_env>(context);
  napi_value undefined = nullptr;
  bool equal = false;
  return napi_get_undefined(env, &undefined) != napi_ok ||
         napi_strict_equals(env, undefined, undefined, &equal) != napi_ok;
}

// Runs one call from JavaScript within its budget, and turns whatever it throws into a JavaScript error. A
// call that takes SQL takes it first.
template <typename Body>
auto withinBoundary(Napi::Value firstArgument, Body body) {
  try {
    const budget::Call call(isThreadStopping, napi_env(firstArgument.Env()));
    return body();
  } catch (const Napi::Error&) {
    throw;
  } catch (const Error& error) {
    throw fromError(error, firstArgument);
  } catch (const std::bad_alloc&) {
    throw fromError(Error(SQLITE_NOMEM, "out of memory"), firstArgument);
  } catch (const std::exception& error) {
    throw fromError(Error(SQLITE_INTERNAL, std::string("a bug in sqlite-origin: ") + error.what()),
                    firstArgument);
  }
}

}  // namespace origin
