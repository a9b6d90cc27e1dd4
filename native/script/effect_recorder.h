#pragma once

#include <cstdint>
#include <map>
#include <set>

#include "script/script_effects.h"
#include "sqlite/policy.h"
#include "sqlite/statement.h"

namespace origin {

// Learns what a script does, from the authorizer and the update hook.
class EffectRecorder {
 public:
  explicit EffectRecorder(sqlite3* db);
  ~EffectRecorder();
  EffectRecorder(const EffectRecorder&) = delete;
  EffectRecorder& operator=(const EffectRecorder&) = delete;

  void note(const Policy::Request& request);
  // `sql` is where the statement's text starts.
  void statementRan(const Statement& statement, const char* sql);
  ScriptEffects effects();

 private:
  struct Writes {
    bool inserts = false;
    bool deletes = false;
    std::set<std::string> updates;
    std::optional<std::pair<int64_t, int64_t>> rowids;
  };

  static void noteRow(void* recorder, int action, const char* database, const char* table,
                      sqlite3_int64 rowid) noexcept;
  void noteWrite(const Policy::Request& request);
  void addChange(SchemaChange change, const char* sql, const char* end);

  sqlite3* db_;
  std::map<std::string, Writes, std::less<>> tables_;
  std::vector<SchemaChange> changes_;
  // The first of the current statement. Any others follow from it, like the triggers of a dropped table.
  std::optional<SchemaChange> pending_;
  // For each open savepoint, how many changes came before it.
  std::vector<size_t> savepoints_;
};

}  // namespace origin
