#pragma once

#include <napi.h>

#include "addon/values.h"
#include "sqlite/budget.h"

namespace origin {

// Runs one call from JavaScript within its budget, and turns whatever it throws into a JavaScript error. A
// call that takes SQL takes it first.
template <typename Body>
auto withinBoundary(Napi::Value firstArgument, Body body) {
  try {
    const budget::Call call;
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
