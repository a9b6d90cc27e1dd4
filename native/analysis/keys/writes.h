// What becomes of the rows of a write, between being chosen and being returned.
#pragma once

#include "analysis/rules/row_count.h"

namespace origin::keys {

struct Write {
  const Table* table = nullptr;
  // TK_INSERT, TK_UPDATE or TK_DELETE.
  int action = 0;
  // OE_Default unless the statement has an OR clause.
  int onConflict = OE_Default;
  // Of an upsert's clauses.
  bool mayUpdateInstead = false;
  bool mayDoNothing = false;
  // The rows that it sets out to write.
  RowCount rows = {};
};

// These read the triggers that `parse` has compiled.

// Whether an INSERT can succeed without returning one of its rows.
bool maySkipRow(const Write& write, const Parse* parse);
// Whether the key that a row is returned with still finds that row when the statement ends.
bool leavesKeysValid(const Write& write, const Parse* parse);

}  // namespace origin::keys
