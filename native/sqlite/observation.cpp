#include "sqlite/observation.h"

#include <algorithm>

namespace origin {
namespace {

int64_t countCharacters(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

void observeCell(const Statement& statement, int index, Observation::Column& column) {
  int64_t length = 0;
  switch (sqlite3_column_type(statement.handle(), index)) {
    case SQLITE_INTEGER: column.types |= kInteger; break;
    case SQLITE_FLOAT: column.types |= kReal; break;
    case SQLITE_TEXT:
      column.types |= kText;
      length = countCharacters(statement.text(index));
      break;
    case SQLITE_BLOB:
      column.types |= kBlob;
      length = sqlite3_column_bytes(statement.handle(), index);
      break;
    default: column.nulls++;
  }
  column.maxLength = std::max(column.maxLength, length);
}

}  // namespace

Observation observe(Connection& connection, Statement& statement, int64_t rowLimit) {
  Observation seen;
  for (; seen.rows < rowLimit && connection.step(statement); seen.rows++) {
    // The first step may compile the statement again, against a newer schema.
    seen.columns.resize(statement.columnCount());
    for (int index = 0; index < statement.columnCount(); index++) {
      observeCell(statement, index, seen.columns[index]);
    }
  }
  seen.columns.resize(statement.columnCount());
  return seen;
}

}  // namespace origin
