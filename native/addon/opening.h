#pragma once

#include <napi.h>

#include <memory>

#include "addon/session.h"

namespace origin {

// `options` is binding/native.ts's NativeOptions.
std::unique_ptr<Session> openSession(Napi::Object options);

}  // namespace origin
