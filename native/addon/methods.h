// The methods of Database, as binding/native.ts declares them.
#pragma once

#include <napi.h>

#include "addon/session.h"

namespace origin::methods {

using Method = Napi::Value(Session& session, const Napi::CallbackInfo& info);

// methods_metadata.cpp
Method refresh, describe, access, tokenKinds, compile, columns, columnMetadata, databases, schema, table,
    tableNames, hasTable, hasColumn, hasIndex;

// methods_execution.cpp
Method exec, load, execContained, start, fetch, finish, observe, inTransaction, attach, serialize;

}  // namespace origin::methods
