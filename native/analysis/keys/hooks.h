// The calls that binding/scripts/patches/keys-hooks.mjs inserts into SQLite. Both C and C++ include this,
// after SQLite's internal header.
#pragma once

// A compile starts, or starts again.
void originKeysOnParse(Parse* parse);
// The result of a SELECT or RETURNING: resolved, and not yet flattened.
void originKeysOnResult(Parse* parse, Select* select);
// `rows` is null for one row of VALUES, and for DEFAULT VALUES.
void originKeysOnInsert(Parse* parse, Table* table, Select* rows, int onConflict, Upsert* upsert);
// An UPDATE or DELETE, as `action` says. A LIMIT has become part of `where`.
void originKeysOnChange(Parse* parse, SrcList* target, Expr* where, int action, int onConflict);
// The SELECT with which SQLite finds the rows to change, for a view and for UPDATE ... FROM.
void originKeysOnChosenRows(Parse* parse, Select* select);
// Every trigger that the statement can fire has been compiled.
void originKeysOnFinish(Parse* parse);
