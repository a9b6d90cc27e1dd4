#pragma once

#include <napi.h>

#include <memory>

#include "addon/methods.h"

namespace origin {

// binding/native.ts declares the methods. None calls back into JavaScript, so none can be re-entered.
class Database : public Napi::ObjectWrap<Database> {
 public:
  static Napi::Function define(Napi::Env env);
  explicit Database(const Napi::CallbackInfo& info);

 private:
  template <methods::Method* method>
  Napi::Value invoke(const Napi::CallbackInfo& info);
  void close(const Napi::CallbackInfo&) { session_.reset(); }

  std::unique_ptr<Session> session_;
};

}  // namespace origin
