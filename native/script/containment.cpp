#include "script/containment.h"

#include "analysis/engine/internals.h"
#include "analysis/engine/tokens.h"
#include "script/statement_text.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

Error refusalOf(const std::string& reason) { return Error(Containment::kRefusedCode, reason); }

Error refusalOfControl(const std::string& what) {
  return refusalOf("a contained script cannot hold " + what +
                   ": it already runs in a transaction. One BEGIN and COMMIT around all of it are fine");
}

// SQLite ignores these inside a transaction, or worse, stops keeping a journal.
bool isSettingOfFile(const char* pragma) {
  return isOneOf(pragma, {"journal_mode", "page_size", "auto_vacuum", "encoding"});
}

bool isSettingOfProcess(const char* pragma) {
  return isOneOf(pragma, {"hard_heap_limit", "temp_store_directory", "data_store_directory"});
}

// These change no result, and cannot be set back inside a transaction.
bool isPassedOver(const char* pragma) {
  return isOneOf(pragma, {"temp_store", "locking_mode", "synchronous"});
}

}  // namespace

Containment::Containment(Connection& connection, bool isRehearsal)
    : connection_(connection), isRehearsal_(isRehearsal) {
  sqlite3* db = connection.handle();
  // The script could release a savepoint of the caller's, which may commit.
  if (!isRehearsal && (sqlite3_get_autocommit(db) || db->pSavepoint)) {
    throw Error(SQLITE_MISUSE,
                "a contained script needs a transaction made by BEGIN, with no open savepoint");
  }
}

int Containment::judge(const Policy::Request& request) {
  if (request.action == SQLITE_PRAGMA) return judgePragma(request);
  if (request.action != SQLITE_TRANSACTION) return SQLITE_OK;
  // Otherwise an extension is running SQL of its own.
  if (!isCompiling_) return SQLITE_DENY;
  control_ = request.first;
  return SQLITE_IGNORE;
}

int Containment::judgePragma(const Policy::Request& request) {
  const char* pragma = request.first;
  if (!request.isSetting()) return isRehearsal_ ? SQLITE_IGNORE : SQLITE_OK;
  if (isSettingOfProcess(pragma)) {
    refusal_ = pragma + std::string(" would outlive the script: set it elsewhere");
    return SQLITE_DENY;
  }
  const std::string name = (request.database ? quoteName(request.database) + "." : "") + quoteName(pragma);
  if (isSettingOfFile(pragma)) {
    wanted_ = {name, pragma, request.second};
    return SQLITE_IGNORE;
  }
  if (isRehearsal_ || isPassedOver(pragma)) return SQLITE_IGNORE;
  for (const Setting& setting : saved_) {
    if (setting.name == name) return SQLITE_OK;
  }
  if (!isCompiling_) return SQLITE_DENY;
  // It acts as it is compiled, and an authorizer may not run the SQL that reads the old value.
  unsaved_ = {name, pragma, std::nullopt};
  return SQLITE_IGNORE;
}

Statement Containment::admit(const char* sql, const std::function<Statement()>& compile) {
  const auto judged = [&] {
    const ScopedValue compiling(isCompiling_, true);
    try {
      return compile();
    } catch (const Error&) {
      if (refusal_.empty()) throw;
      throw refusalOf(refusal_);
    }
  };
  Statement statement = judged();
  advance(sql);
  if (wanted_) checkAlreadySet(*std::exchange(wanted_, std::nullopt));
  if (!unsaved_) return statement;
  Setting setting = *std::exchange(unsaved_, std::nullopt);
  setting.value = valueOf(setting);
  saved_.push_back(std::move(setting));
  return judged();
}

const char* Containment::rehearse(const char* sql) {
  const int first = firstTokenOf(sql);
  if (first == TK_BEGIN || first == TK_COMMIT || first == TK_END || first == TK_ROLLBACK ||
      first == TK_PRAGMA) {
    try {
      return admit(sql, [&] { return connection_.compile(sql); }).tail();
    } catch (const Error& error) {
      // Any other failure may depend on the statements before it, so it is left to the real run.
      if (error.code == kRefusedCode) throw;
    }
  }
  advance(sql);
  return endOfStatement(sql);
}

void Containment::advance(const char* sql) {
  const std::string control = std::exchange(control_, "");
  if (control == "BEGIN" && phase_ == Phase::kOnlyPragmas) {
    phase_ = Phase::kWrapped;
  } else if (control == "COMMIT" && phase_ == Phase::kWrapped) {
    phase_ = Phase::kUnwrapped;
  } else if (!control.empty()) {
    throw refusalOfControl(control);
  } else if (firstTokenOf(sql) != TK_PRAGMA) {
    if (phase_ == Phase::kUnwrapped) throw refusalOfControl("COMMIT before this statement");
    if (phase_ == Phase::kOnlyPragmas) phase_ = Phase::kBare;
  }
}

void Containment::checkEnd() const {
  if (phase_ == Phase::kWrapped) throw refusalOfControl("BEGIN without a COMMIT at its end");
}

void Containment::checkAlreadySet(const Setting& wanted) {
  const std::string value = valueOf(wanted).value_or("");
  const std::string word = !sameName(wanted.pragma.c_str(), "auto_vacuum") ? value
                           : value == "0"                                  ? "none"
                           : value == "1"                                  ? "full"
                                                                           : "incremental";
  if (isOneOf(wanted.value->c_str(), {value.c_str(), word.c_str()})) return;
  throw refusalOf(wanted.pragma +
                  " cannot be set inside a transaction: set it on the database first, and this line is then "
                  "passed over");
}

std::optional<std::string> Containment::valueOf(const Setting& setting) {
  const char* pragma = setting.pragma.c_str();
  const std::string sql =
      sameName(pragma, "case_sensitive_like") ? "SELECT 'a' NOT LIKE 'A'" : "PRAGMA " + setting.name;
  const ScopedValue<const Policy::Supervisor*> unsupervised(connection_.policy().supervisor, nullptr);
  Statement reader = connection_.compile(sql.c_str());
  if (!reader || !reader.step()) return std::nullopt;
  const std::string value(reader.text(0));
  // It reads as a number, but is set by a word.
  return value == "2" && sameName(pragma, "secure_delete") ? "FAST" : value;
}

void Containment::restore() {
  for (; !saved_.empty(); saved_.pop_back()) {
    const Setting& setting = saved_.back();
    if (!setting.value) continue;
    connection_.compile(("PRAGMA " + setting.name + " = " + quoteName(*setting.value)).c_str()).step();
  }
  while (const Savepoint* open = isRehearsal_ ? nullptr : connection_.handle()->pSavepoint) {
    connection_.compile(("RELEASE " + quoteName(open->zName)).c_str()).step();
  }
}

}  // namespace origin
