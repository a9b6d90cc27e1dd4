#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "analysis/access/access_set.h"
#include "analysis/access/step.h"
#include "analysis/engine/schema_access.h"
#include "sqlite/scoped.h"

namespace origin::tracing {

// Has SQLite resolve the names in our copies of statements, each put as a SELECT. No code is generated, so
// none of SQLite's rewrites hides what was written. The trees last as long as this does.
//
// A call that meets a fault in the SQL gives null or false, and marks the access set faulty: it can only be
// in a trigger or a content table that the compile did not reach. Any other failure throws.
class Resolver {
 public:
  Resolver(sqlite3* db, AccessSet& found);
  ~Resolver();

  Parse* parse() { return parse_.get(); }

  // Starts a statement, with cursor numbers of its own. In a trigger, `table` is the one that it is on.
  void begin(With* with = nullptr, const Trigger* trigger = nullptr, Table* table = nullptr);

  // The table or view that the step writes, with its columns known.
  Table* targetOf(Step& step);
  bool connect(Table* table);

  // These take the parts that they use out of the step.
  const Select* selectOf(Step& step);
  // For CREATE TABLE AS: the table that it would make, which is in no schema, and its rows.
  std::pair<Table*, const Select*> creationOf(Step& step);
  // The rows of an UPDATE or DELETE. The results are the row's key (all of a view's columns), then the
  // assigned values.
  const Select* changedRowsOf(Step& step, const Table* table);
  const Select* returningOf(Step& step, Table* table);
  // Finds the index that each ON CONFLICT clause is for.
  bool matchUpserts(Step& step);
  // The results are the assigned values.
  const Select* updateOf(Step& step, Upsert* clause);

  const Select* conditionOf(const Trigger* trigger);
  const Select* columnsOf(const char* database, const char* table, const std::vector<const char*>& columns);

  // Makes Parse::nTab count the cursors of any statement so far, and not only the last.
  void allowForAllCursors() { parse()->nTab = std::max(parse()->nTab, mostCursors_); }

  // Throws if SQLite has failed to allocate.
  void checkMemory();

 private:
  bool succeeded();
  const Select* resolve(Select* select, NameContext* outer = nullptr);
  Select* build(ExprList* results, SrcList* from, Expr* where = nullptr, ExprList* orderBy = nullptr,
                Expr* limit = nullptr);
  ExprList* appendValues(ExprList* list, ExprList* assignments);

  sqlite3* db_;
  AccessSet& found_;
  ScratchParse parse_;
  int mostCursors_ = 0;
  // It has nothing to say about reads, and would be asked about each column.
  ScopedValue<sqlite3_xauth> authorizer_;
};

}  // namespace origin::tracing
