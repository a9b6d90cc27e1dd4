#pragma once

#include <list>
#include <map>
#include <optional>
#include <set>

#include "analysis/access/query_reads.h"
#include "analysis/access/trace.h"
#include "analysis/access/virtual_table.h"

namespace origin::tracing {

// Records reads of stored tables, with all that each one implies: the inputs of a generated column, the
// content behind a full-text table, the virtual table that a shadow table belongs to.
class TableReads {
 public:
  explicit TableReads(Trace& trace) : trace_(trace) {}

  void rows(Table* table);
  void column(Table* table, int column);
  void everything(Table* virtualTable);
  // What MATCH looks at when no one column is named.
  void searchable(Table* virtualTable);
  // A full-text column as its index has it, without the content behind it.
  void indexOnly(Table* fullTextTable, int column) { trace_.found.read(fullTextTable).add(column); }
  void match(Table* virtualTable, int column, const Expr* query);
  // highlight(), bm25() and the like, whose first argument is the table's handle.
  void auxiliaryCall(Table* fullTextTable, const Expr* call);

  const VirtualTable& moduleOf(Table* virtualTable) { return *sourceOf(virtualTable).module; }
  // A SELECT of its stored columns from its external content, once that has been read. Otherwise null.
  const Select* contentOf(Table* fullTextTable) { return sourceOf(fullTextTable).content; }
  // The full-text table whose words a vocabulary lists. Null if it names none.
  Table* textOf(const VirtualTable& vocabulary);
  Table* ownerOf(Table* table) { return sourceOf(table).owner; }

  // A walk over one more statement, which lasts as long as this does.
  QueryReads& newQuery() { return queries_.emplace_back(trace_, *this); }

 private:
  struct Source {
    Table* owner = nullptr;
    std::optional<VirtualTable> module;
    bool rowsAreRead = false;
    // The columns that are read through to the content.
    std::set<int> fetched;
    // For external content: a SELECT of the module's stored columns from it.
    QueryReads* query = nullptr;
    const Select* content = nullptr;
  };

  Source& sourceOf(Table* table);
  void openVirtual(Source& source);
  void openContent(Source& source);
  void openVocabulary(const VirtualTable& vocabulary);
  void allText(Table* fullTextTable);
  void virtualColumn(Source& source, int column);

  Trace& trace_;
  std::map<const Table*, Source> sources_;
  std::list<QueryReads> queries_;
};

}  // namespace origin::tracing
