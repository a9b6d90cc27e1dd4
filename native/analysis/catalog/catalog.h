#pragma once

#include <functional>

#include "analysis/freshness/schema_watch.h"
#include "analysis/records/table_info.h"
#include "sqlite/snapshot.h"

struct Table;

namespace origin {

// Reads whole tables from the in-memory schema, which the caller has refreshed. A record points into the
// schema, so it is good only until the next compile.
class Catalog {
 public:
  Catalog(Connection& connection, SchemaWatch& watch, const Signatures& declared)
      : connection_(connection), watch_(watch), declared_(declared) {}

  TableInfo table(const std::string& name, const OptionalText& database);
  // In order. Compiles nothing.
  std::vector<std::string> tableNames(const std::string& database, bool withInternal) const;
  // In order of name. Returns the database's name as it was attached.
  std::string forEachTable(const std::string& database, bool withInternal,
                           const std::function<void(const TableInfo&)>& use);

 private:
  Snapshot holdSnapshot(const std::string& database);
  TableInfo read(const std::string& database, const std::string& name);
  void readViewColumns(TableInfo& info);
  void readTableColumns(Table* table, TableInfo& info);
  void readTriggers(const Table* table, TableInfo& info);

  Connection& connection_;
  SchemaWatch& watch_;
  const Signatures& declared_;
};

}  // namespace origin
