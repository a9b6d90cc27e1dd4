// The methods of a database, as binding/native.ts declares them.
#pragma once

#include <napi.h>

#include "addon/session.h"

namespace origin {

// Those after the database's handle.
struct Arguments {
  const Napi::CallbackInfo& call;

  Napi::Value operator[](size_t index) const { return call[index + 1]; }
  Napi::Env env() const { return call.Env(); }
};

}  // namespace origin

namespace origin::methods {

using Method = Napi::Value(Session& session, const Arguments& arguments);

// methods_metadata.cpp
Method refresh, describe, access, lineage, tokenKinds, compile, columns, columnMetadata, databases, schema,
    table, tableNames, hasTable, hasColumn, hasIndex;

// methods_execution.cpp
Method exec, load, execContained, start, fetch, finish, observe, inTransaction, attach, serialize;

}  // namespace origin::methods
