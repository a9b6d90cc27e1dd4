#pragma once

#include <memory>
#include <unordered_map>

#include "addon/cursor.h"
#include "addon/shared_records.h"
#include "analysis/catalog/catalog.h"
#include "script/script_effects.h"

namespace origin {

// All that one open Database owns. Members are destroyed from the last up, so statements go before their
// connection.
struct Session {
  explicit Session(const ConnectionOptions& options) : connection(options) {}

  void exec(const std::string& script);
  // Like `exec`, and also takes what the sqlite3 shell's `.schema` and `.dump` write.
  void load(const std::string& script);
  // Like `exec`, under a Containment.
  ScriptEffects execContained(const std::string& script);
  // Throws those refusals of `execContained` that can be found with nothing run.
  void rehearseContained(const std::string& script);
  // Calls `run`, and tells the watch if that may have changed a schema.
  void runTracked(bool changesSchema, const std::function<void()>& run);

  Connection connection;
  Signatures declared;
  SchemaWatch watch{connection};
  Catalog catalog{connection, watch, declared};
  std::shared_ptr<SharedRecords> sharedRecords;
  std::unordered_map<int64_t, Cursor> cursors;
  int64_t lastCursorId = 0;
};

// An error in one statement of a script.
struct ScriptError : Error {
  ScriptError(const Error& error, size_t statementOffset) : Error(error), statementOffset(statementOffset) {}
  size_t statementOffset;
};

}  // namespace origin
