// Comparing names as SQLite does: the case of ASCII letters is ignored. Null equals only null.
#pragma once

#include <sqlite3.h>

#include <algorithm>
#include <initializer_list>
#include <string>

namespace origin {

inline bool sameName(const char* first, const char* second) { return sqlite3_stricmp(first, second) == 0; }

inline bool isOneOf(const char* name, std::initializer_list<const char*> names) {
  return std::any_of(names.begin(), names.end(), [&](const char* other) { return sameName(name, other); });
}

inline char lowerCase(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

inline std::string lowerCase(std::string name) {
  for (char& letter : name) letter = lowerCase(letter);
  return name;
}

}  // namespace origin
