#pragma once

#include <cstdint>
#include <vector>

#include "sqlite/connection.h"
#include "sqlite/storage_class.h"

namespace origin {

// What sqlite3_column_type saw in a statement's rows.
struct Observation {
  struct Column {
    std::string name;
    Types types = 0;
    int64_t nulls = 0;
    int64_t maxLength = 0;
  };
  int64_t rows = 0;
  std::vector<Column> columns;
};

Observation observe(Connection& connection, Statement& statement, int64_t rowLimit);

}  // namespace origin
