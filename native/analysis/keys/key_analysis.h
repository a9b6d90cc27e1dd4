#pragma once

#include "analysis/keys/findings.h"
#include "analysis/keys/writes.h"
#include "analysis/rules/functions.h"

namespace origin::keys {

// Finds `cardinality` and each column's `rowKey`, for the hooks of one compile.
class KeyAnalysis {
 public:
  KeyAnalysis(Parse* parse, const Signatures& declared) : parse_(parse), functions_(parse->db, declared) {}

  void onResult(Select* select);
  void onInsert(const Table* table, Select* rows, int onConflict, const Upsert* upsert);
  void onChange(SrcList* target, Expr* where, int action, int onConflict);
  // The SELECT with which SQLite finds the rows to change, for a view and for UPDATE ... FROM.
  void onChosenRows(Select* select);
  void onFinish();
  // After the compile. `descriptor` already has its columns and their origins.
  void complete(Descriptor& descriptor);

 private:
  RowCount countInserted(Select* rows);

  Parse* parse_;
  Functions functions_;
  Findings result_;
  Write write_;
};

}  // namespace origin::keys
