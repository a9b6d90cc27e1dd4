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

}  // namespace

int Policy::authorize(void* context, int action, const char* first, const char* second, const char*,
                      const char*) noexcept {
  if (action != SQLITE_PRAGMA && action != SQLITE_ATTACH) return SQLITE_OK;
  Policy& policy = *static_cast<Policy*>(context);
  const bool isSetting = action == SQLITE_PRAGMA && second && !compilesWithoutEffect(first);
  if (isSetting && policy.settings == Settings::kSkip) return SQLITE_IGNORE;
  if (isSetting && policy.settings == Settings::kRefuse) {
    policy.refusal = "a PRAGMA that sets a value can act while it is compiled, so it cannot be described";
    return SQLITE_DENY;
  }
  if (policy.mayTouchFiles) return SQLITE_OK;
  if (isSetting && sameName(first, "temp_store")) return SQLITE_IGNORE;
  policy.refusal = refusalOfFileAccess(action, first, second);
  return policy.refusal ? SQLITE_DENY : SQLITE_OK;
}

}  // namespace origin
