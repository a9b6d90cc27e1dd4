#include "sqlite/policy.h"

#include <cstring>

#include "sqlite/names.h"

namespace origin {
namespace {

// These take an argument, but do their work only when they are run.
bool compilesWithoutEffect(const char* pragma) {
  return isOneOf(
      pragma, {"application_id", "foreign_key_check", "foreign_key_list", "incremental_vacuum", "index_info",
               "index_list", "index_xinfo", "integrity_check", "optimize", "quick_check", "table_info",
               "table_list", "table_xinfo", "user_version", "wal_checkpoint"});
}

const char* refusalOfFileAccess(int action, const char* first, const char* second) {
  // VACUUM attaches its target too. An empty name is a temporary database, which temp_store keeps in memory.
  if (action == SQLITE_ATTACH && !(first && (!*first || std::strcmp(first, ":memory:") == 0))) {
    return "a database made by fromSchema or mirror touches no file: it cannot ATTACH or VACUUM INTO a path";
  }
  if (action == SQLITE_PRAGMA && second && isOneOf(first, {"temp_store_directory", "data_store_directory"})) {
    return "a database made by fromSchema or mirror touches no file: it cannot set a folder for them";
  }
  return nullptr;
}

int answerOf(Policy& policy, const Policy::Request& request) {
  if (request.action != SQLITE_PRAGMA && request.action != SQLITE_ATTACH) return SQLITE_OK;
  const bool isSetting = request.isSetting();
  if (isSetting && policy.settings == Policy::Settings::kSkip) return SQLITE_IGNORE;
  if (isSetting && policy.settings == Policy::Settings::kRefuse) {
    policy.refusal = "a PRAGMA that sets a value can act while it is compiled, so it cannot be described";
    return SQLITE_DENY;
  }
  if (policy.mayTouchFiles) return SQLITE_OK;
  if (isSetting && sameName(request.first, "temp_store")) return SQLITE_IGNORE;
  policy.refusal = refusalOfFileAccess(request.action, request.first, request.second);
  return policy.refusal ? SQLITE_DENY : SQLITE_OK;
}

}  // namespace

bool Policy::Request::isSetting() const {
  return action == SQLITE_PRAGMA && second && !compilesWithoutEffect(first);
}

int Policy::authorize(void* context, int action, const char* first, const char* second, const char* database,
                      const char*) noexcept {
  Policy& policy = *static_cast<Policy*>(context);
  const Request request{action, first, second, database};
  const int answer = answerOf(policy, request);
  if (answer != SQLITE_OK || !policy.supervisor) return answer;
  try {
    return (*policy.supervisor)(request);
  } catch (...) {
    policy.refusal = "out of memory";
    return SQLITE_DENY;
  }
}

}  // namespace origin
