#pragma once

#include "analysis/engine/internals.h"

namespace origin {

// Resolves the names in a tree that SQLite itself might never look at, so a mistake in it is no error of the
// compile. Returns whether it had none. A failure of another kind, such as a lack of memory, stands.
template <typename Resolve>
bool resolveQuietly(Parse* parse, Resolve resolve) {
  if (parse->nErr) return false;
  const int code = parse->rc;
  const bool suspectsSchema = parse->checkSchema;
  With* const with = parse->pWith;
  resolve();
  sqlite3* db = parse->db;
  if (db->mallocFailed) return false;
  if (!parse->nErr) return true;
  if (parse->rc != SQLITE_ERROR && parse->rc != SQLITE_AUTH) return false;
  sqlite3DbFree(db, parse->zErrMsg);
  parse->zErrMsg = nullptr;
  parse->nErr = 0;
  parse->rc = code;
  parse->checkSchema = suspectsSchema;
  parse->pWith = with;
  db->errByteOffset = -1;
  return false;
}

// What sqlite3Select is about to do first, and does only once. False if the compile has failed.
inline bool resolveEarly(Parse* parse, Select* select) {
  sqlite3SelectPrep(parse, select, nullptr);
  return !parse->nErr && !parse->db->mallocFailed;
}

// The rows of INSERT INTO t VALUES (1), (2), which SQLite never resolves. Null for any other SELECT.
inline const SrcItem* constantRowsOf(const Select* rows) {
  return !rows->pPrior && rows->pSrc->nSrc == 1 && rows->pSrc->a[0].fg.viaCoroutine ? rows->pSrc->a : nullptr;
}

}  // namespace origin
