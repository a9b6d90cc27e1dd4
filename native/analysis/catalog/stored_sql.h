#pragma once

#include <string>
#include <unordered_map>

#include "sqlite/connection.h"

namespace origin {

// One database's DDL by name. sqlite_master has no index, so looking there each time would scan it.
class StoredSql {
 public:
  StoredSql(Connection& connection, const std::string& database);

  // Tables, views and indexes share a namespace. Empty for what has no DDL.
  const std::string& ofTableOrIndex(const char* name) const { return find(tablesAndIndexes_, name); }
  const std::string& ofTrigger(const char* name) const { return find(triggers_, name); }

 private:
  using ByName = std::unordered_map<std::string, std::string>;
  const std::string& find(const ByName& objects, const char* name) const;

  ByName tablesAndIndexes_;
  ByName triggers_;
  std::string none_;
};

// SQLite ignores the case of ASCII letters only.
std::string lowerCase(std::string_view name);

}  // namespace origin
