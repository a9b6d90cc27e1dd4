#include "analysis/catalog/stored_sql.h"

namespace origin {

StoredSql::StoredSql(Connection& connection, const std::string& database) {
  const std::string sql = "SELECT type, name, sql FROM " + quoteName(database) + ".sqlite_master";
  for (Statement rows = connection.compile(sql.c_str()); rows.step();) {
    ByName& objects = lowerCase(rows.text(0)) == "trigger" ? triggers_ : tablesAndIndexes_;
    // Like SQLite, this reads no further than a NUL.
    objects.emplace(lowerCase(rows.text(1)), rows.text(2).data());
  }
  for (const std::string name : {"sqlite_master", "sqlite_temp_master"}) {
    tablesAndIndexes_.emplace(
        name, "CREATE TABLE " + name + "(type text,name text,tbl_name text,rootpage int,sql text)");
  }
}

const std::string& StoredSql::find(const ByName& objects, const char* name) const {
  const auto found = objects.find(lowerCase(name));
  return found == objects.end() ? none_ : found->second;
}

std::string lowerCase(std::string_view name) {
  std::string lower(name);
  for (char& character : lower) {
    if (character >= 'A' && character <= 'Z') character += 'a' - 'A';
  }
  return lower;
}

}  // namespace origin
