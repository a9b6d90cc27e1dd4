// What binding/scripts/patches/access-hooks.mjs adds to SQLite. Both C and C++ include this, after SQLite's
// internal header.
#pragma once

// Each is given a statement as the parser built it, with no name resolved yet.
void originCaptureSelect(Parse* parse, Select* select);
void originCaptureInsert(Parse* parse, SrcList* target, IdList* columns, Select* rows, Upsert* upsert,
                         int onConflict);
// UPDATE, or (with no assignments) DELETE.
void originCaptureChange(Parse* parse, SrcList* target, ExprList* assignments, Expr* where, ExprList* orderBy,
                         Expr* limit, int onConflict);
void originCaptureCreateAs(Parse* parse, Table* table, Select* rows);
// One row of a multi-row VALUES, which SQLite compiles and frees while it parses.
void originCaptureValuesRow(Parse* parse, Subquery* values, ExprList* row);
