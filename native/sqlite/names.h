// Comparing names as SQLite does: the case of ASCII letters is ignored. Null equals only null.
#pragma once

#include <sqlite3.h>

#include <algorithm>
#include <initializer_list>

namespace origin {

inline bool sameName(const char* first, const char* second) { return sqlite3_stricmp(first, second) == 0; }

inline bool isOneOf(const char* name, std::initializer_list<const char*> names) {
  return std::any_of(names.begin(), names.end(), [&](const char* other) { return sameName(name, other); });
}

}  // namespace origin
