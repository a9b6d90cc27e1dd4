// The calls that binding/scripts/sqlite-patches.mjs inserts into SQLite. Both C and C++ include this, after
// SQLite's internal header.
#pragma once

// A compile starts, or starts again.
void originOnParse(Parse* parse);
// The result of a SELECT or RETURNING: resolved, and not yet flattened.
void originOnResult(Parse* parse, Select* select);
// One row of a multi-row VALUES, which SQLite compiles and frees while it parses.
void originOnValuesRow(Parse* parse, Subquery* values, ExprList* row);
void originOnInsertRow(Parse* parse, Table* table, IdList* columns, ExprList* row);
void originOnInsertSelect(Parse* parse, Table* table, IdList* columns, Select* select);
// UPDATE, or (with no assignments) DELETE.
void originOnChange(Parse* parse, SrcList* target, ExprList* assignments, Expr* where);
// One ON CONFLICT clause, not yet resolved.
void originOnUpsert(Parse* parse, Upsert* upsert);
// SQLite's own SELECT of the rows that an UPDATE or DELETE of a view acts on. It has the ORDER BY and LIMIT.
void originOnViewRows(Parse* parse, Select* select);
// `select` is SQLite's rewrite of UPDATE ... FROM. Its last columns are the assigned values.
void originOnUpdateFrom(Parse* parse, Table* table, ExprList* assignments, Select* select);
// A table of a read-only database has been parsed, with CHECKs in Table::pIdleCheck.
void originOnIdleChecks(Parse* parse, Table* table);
