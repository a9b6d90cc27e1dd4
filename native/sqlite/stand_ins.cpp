#include "sqlite/stand_ins.h"

#include <utility>

#include "sqlite/names.h"

namespace origin {
namespace {

void failResult(sqlite3_context* context) {
  sqlite3_result_error(context, static_cast<const char*>(sqlite3_user_data(context)), -1);
}

void failCall(sqlite3_context* context, int, sqlite3_value**) { failResult(context); }

}  // namespace

void StandIns::addFunction(sqlite3* db, const std::string& name, bool aggregate) {
  void* message = failureMessages_
                      .emplace_back(name +
                                    "() is only declared, in the `functions` option: it can be described "
                                    "here, but not run")
                      .data();
  // Deterministic, or an index or generated column that uses it would make the schema unreadable.
  constexpr int kFlags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
  const int code = aggregate ? sqlite3_create_window_function(db, name.c_str(), -1, kFlags, message, failCall,
                                                              failResult, failResult, failCall, nullptr)
                             : sqlite3_create_function_v2(db, name.c_str(), -1, kFlags, message, failCall,
                                                          nullptr, nullptr, nullptr);
  if (code != SQLITE_OK) throw Error(code, "cannot declare the function " + name + ": its name is not valid");
}

void StandIns::addCollation(sqlite3* db, const std::string& name) {
  if (isOneOf(name.c_str(), {"BINARY", "NOCASE", "RTRIM"})) return;
  Collation& collation = collations_.emplace_back(Collation{this, name});
  if (sqlite3_create_collation_v2(db, name.c_str(), SQLITE_UTF8, &collation, compare, nullptr) != SQLITE_OK) {
    throw Error::last(db);
  }
  sqlite3_commit_hook(db, vetoCommit, this);
}

void StandIns::checkCollationsUnused() {
  if (!called_) return;
  throw CollationCalled(SQLITE_ERROR,
                        "the collation " + std::exchange(called_, nullptr)->name +
                            " is only declared, in the `collations` option: it can be described here, but "
                            "not run");
}

int StandIns::compare(void* context, int, const void*, int, const void*) {
  const auto* collation = static_cast<const Collation*>(context);
  collation->owner->called_ = collation;
  return -1;
}

// An index that was ordered by a stand-in must never reach the file.
int StandIns::vetoCommit(void* standIns) { return static_cast<StandIns*>(standIns)->called_ != nullptr; }

}  // namespace origin
