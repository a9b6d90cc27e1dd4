#include "analysis/access/access_set.h"

#include <algorithm>

#include "analysis/access/calls.h"
#include "analysis/engine/table_column.h"

namespace origin::tracing {
namespace {

std::vector<std::string> namesOf(const Table* table, const ColumnSet& columns) {
  std::vector<std::string> names;
  columns.forEach([&](int column) {
    names.reserve(4);
    names.emplace_back(nameOfColumn(table, column));
  });
  return names;
}

template <typename Entry, typename Key>
void sortBy(std::vector<Entry>& entries, Key key) {
  std::sort(entries.begin(), entries.end(),
            [&](const Entry& first, const Entry& second) { return key(first) < key(second); });
}

}  // namespace

void AccessSet::call(const char* function) {
  if (reachesBeyondArguments(function)) markIncomplete();
  functions_.insert(lowerCase(function));
}

void AccessSet::callsIn(const Expr* schemaExpr) {
  forEachNode(schemaExpr, [&](const Expr* node) {
    if (isCall(node)) call(node->u.zToken);
  });
}

Access AccessSet::publish(sqlite3* db) const {
  Access access;
  access.reads.reserve(reads_.size());
  for (const auto& [table, columns] : reads_) {
    access.reads.push_back({databaseOf(db, table), table->zName, namesOf(table, columns)});
  }
  access.writes.reserve(writes_.size());
  for (const auto& [key, columns] : writes_) {
    const auto [table, action, cause] = key;
    access.writes.push_back({databaseOf(db, table), table->zName, action, namesOf(table, columns), cause});
  }
  for (const Table* view : views_) access.views.push_back({databaseOf(db, view), view->zName});
  sortBy(access.reads, [](const TableRead& read) { return std::tie(read.database, read.table); });
  sortBy(access.writes, [](const TableWrite& write) {
    return std::tie(write.database, write.table, write.action, write.cause);
  });
  sortBy(access.views, [](const ViewUse& view) { return std::tie(view.database, view.name); });
  access.functions.assign(functions_.begin(), functions_.end());
  access.complete = isComplete();
  return access;
}

}  // namespace origin::tracing
