// The calls that binding/scripts/patches/ inserts into SQLite for `describe`. Both C and C++ include this,
// after SQLite's internal header.
#pragma once

// A compile starts, or starts again.
void originOnParse(Parse* parse);
// The result of a SELECT or RETURNING: resolved, and not yet flattened.
void originOnResult(Parse* parse, Select* select);
// One row of a multi-row VALUES, which SQLite compiles and frees while it parses.
void originOnValuesRow(Parse* parse, Subquery* values, ExprList* row);
// `rows` is null for DEFAULT VALUES, and for one row of VALUES, which the next hook gets.
void originOnInsert(Parse* parse, Table* table, IdList* columns, Select* rows, int onConflict,
                    Upsert* upsert);
void originOnInsertRow(Parse* parse, Table* table, IdList* columns, ExprList* row);
// UPDATE, or (with no assignments) DELETE. A LIMIT has become part of `where`. With a FROM, nothing is
// resolved.
void originOnChange(Parse* parse, SrcList* target, ExprList* assignments, Expr* where, int onConflict);
// One ON CONFLICT clause, not yet resolved.
void originOnUpsert(Parse* parse, Upsert* upsert);
// SQLite's own SELECT of the rows that an UPDATE or DELETE of a view acts on. It has the ORDER BY and LIMIT.
void originOnViewRows(Parse* parse, Select* select);
// `select` is SQLite's rewrite of UPDATE ... FROM. Its last columns are the assigned values.
void originOnUpdateFrom(Parse* parse, Table* table, ExprList* assignments, Select* select);
// Every trigger that the statement can fire has been compiled.
void originOnFinish(Parse* parse);
// A table of a read-only database has been parsed, with CHECKs in Table::pIdleCheck.
void originOnIdleChecks(Parse* parse, Table* table);
