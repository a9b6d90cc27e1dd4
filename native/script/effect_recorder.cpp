#include "script/effect_recorder.h"

#include "analysis/engine/internals.h"
#include "analysis/engine/tokens.h"
#include "script/statement_text.h"

namespace origin {
namespace {

// https://sqlite.org/c3ref/c_alter_table.html gives the meaning of the arguments.
std::optional<SchemaChange> changeOf(const Policy::Request& request) {
  using Action = SchemaChange::Action;
  using Type = SchemaChange::Type;
  const auto change = [&](Action action, Type type) {
    const bool belongsToTable = type == Type::kIndex || type == Type::kTrigger;
    return SchemaChange{action, type, request.database, request.first,
                        belongsToTable ? request.second : request.first};
  };
  switch (request.action) {
    case SQLITE_CREATE_TABLE:
    case SQLITE_CREATE_TEMP_TABLE:
    case SQLITE_CREATE_VTABLE: return change(Action::kCreate, Type::kTable);
    case SQLITE_CREATE_VIEW:
    case SQLITE_CREATE_TEMP_VIEW: return change(Action::kCreate, Type::kView);
    case SQLITE_CREATE_INDEX:
    case SQLITE_CREATE_TEMP_INDEX: return change(Action::kCreate, Type::kIndex);
    case SQLITE_CREATE_TRIGGER:
    case SQLITE_CREATE_TEMP_TRIGGER: return change(Action::kCreate, Type::kTrigger);
    case SQLITE_DROP_TABLE:
    case SQLITE_DROP_TEMP_TABLE:
    case SQLITE_DROP_VTABLE: return change(Action::kDrop, Type::kTable);
    case SQLITE_DROP_VIEW:
    case SQLITE_DROP_TEMP_VIEW: return change(Action::kDrop, Type::kView);
    case SQLITE_DROP_INDEX:
    case SQLITE_DROP_TEMP_INDEX: return change(Action::kDrop, Type::kIndex);
    case SQLITE_DROP_TRIGGER:
    case SQLITE_DROP_TEMP_TRIGGER: return change(Action::kDrop, Type::kTrigger);
    case SQLITE_ALTER_TABLE:
      return SchemaChange{Action::kAlter, Type::kTable, request.first, request.second, request.second};
    default: return std::nullopt;
  }
}

std::vector<std::string> childrenOf(sqlite3* db, const std::string& parent) {
  std::set<std::string> children;
  const auto* key = static_cast<FKey*>(sqlite3HashFind(&db->aDb[0].pSchema->fkeyHash, parent.c_str()));
  for (; key; key = key->pNextTo) children.insert(key->pFrom->zName);
  return {children.begin(), children.end()};
}

}  // namespace

EffectRecorder::EffectRecorder(sqlite3* db) : db_(db) { sqlite3_update_hook(db, noteRow, this); }

EffectRecorder::~EffectRecorder() { sqlite3_update_hook(db_, nullptr, nullptr); }

void EffectRecorder::note(const Policy::Request& request) {
  if (request.action == SQLITE_INSERT || request.action == SQLITE_UPDATE || request.action == SQLITE_DELETE) {
    noteWrite(request);
  } else if (!pending_) {
    pending_ = changeOf(request);
  }
}

void EffectRecorder::noteWrite(const Policy::Request& request) {
  if (!sameName(request.database, "main") || sqlite3_strnicmp(request.first, "sqlite_", 7) == 0) return;
  Writes& writes = tables_[request.first];
  writes.inserts |= request.action == SQLITE_INSERT;
  writes.deletes |= request.action == SQLITE_DELETE;
  if (request.action == SQLITE_UPDATE) writes.updates.insert(request.second);
}

void EffectRecorder::noteRow(void* recorder, int action, const char* database, const char* table,
                             sqlite3_int64 rowid) noexcept {
  if (action == SQLITE_DELETE || !sameName(database, "main")) return;
  auto& tables = static_cast<EffectRecorder*>(recorder)->tables_;
  const auto found = tables.find(std::string_view(table));
  if (found == tables.end()) return;
  auto& range = found->second.rowids;
  if (!range) range.emplace(rowid, rowid);
  range->first = std::min<int64_t>(range->first, rowid);
  range->second = std::max<int64_t>(range->second, rowid);
}

void EffectRecorder::statementRan(const Statement& statement, const char* sql) {
  std::optional<SchemaChange> change = std::exchange(pending_, std::nullopt);
  const int first = firstTokenOf(sql);
  const bool isDdl = first == TK_CREATE || first == TK_DROP || first == TK_ALTER;
  if (change && isDdl) addChange(std::move(*change), sql, statement.tail());
  savepoints_.resize(db_->nSavepoint, changes_.size());
  if (first == TK_ROLLBACK && !savepoints_.empty()) changes_.resize(savepoints_.back());
}

void EffectRecorder::addChange(SchemaChange change, const char* sql, const char* end) {
  if (change.action == SchemaChange::Action::kAlter) {
    // ALTER TABLE name RENAME TO name. TO cannot be a bare name, so no renamed column ends like this.
    const std::vector<std::string> words = wordsOf(sql, end);
    const size_t count = words.size();
    const bool hasDatabase = count == 8 && words[3] == ".";
    if ((count == 6 || hasDatabase) && sameName(words[count - 3].c_str(), "RENAME") &&
        sameName(words[count - 2].c_str(), "TO")) {
      change.action = SchemaChange::Action::kRename;
      change.table = words.back();
    }
  }
  changes_.push_back(std::move(change));
}

ScriptEffects EffectRecorder::effects() {
  for (const SchemaChange& change : changes_) {
    if (change.database != "main") continue;
    tables_[change.table];
    if (change.action == SchemaChange::Action::kRename) tables_[change.name];
  }
  ScriptEffects effects{changes_, {}};
  for (const auto& [name, writes] : tables_) {
    std::optional<RowidRange> rowids;
    if (writes.rowids) rowids = {std::to_string(writes.rowids->first), std::to_string(writes.rowids->second)};
    effects.tables.push_back({name,
                              writes.inserts,
                              writes.deletes,
                              {writes.updates.begin(), writes.updates.end()},
                              rowids,
                              childrenOf(db_, name)});
  }
  return effects;
}

}  // namespace origin
