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
// One row of a multi-row VALUES, which SQLite compiles and frees while it parses.
void originCaptureValuesRow(Parse* parse, ExprList* row);

typedef enum {
  kOpaqueModule,
  // Makes its rows from its arguments alone, as json_each does.
  kComputedModule,
  kFts3Module,
  kFts5Module,
  // fts4aux and fts5vocab.
  kVocabularyModule,
  kRtreeModule,
  kGeopolyModule,
} OriginModuleKind;

// A virtual table's settings, as its module understood them. The pointers are the module's own.
typedef struct {
  OriginModuleKind kind;
  // A full-text table's text columns, or an R*Tree's id and coordinates. They come first.
  int indexableColumns;
  // One flag for each text column.
  const unsigned char* unindexed;
  // Whether it has a %_content table of its own, and whether it notices a rowid that is taken.
  int ownsContent;
  int hasUniqueRowids;
  int hasLanguageColumn;
  // External content. FTS5 keeps the table as 'database'.'name', and FTS4 as a bare name.
  const char* content;
  const char* contentRowid;
  // The full-text table that a vocabulary is of.
  const char* sourceDatabase;
  const char* sourceTable;
  int listsRowids;
} OriginModule;

// `module` starts out zeroed.
void originInspectModule(sqlite3_vtab* table, OriginModule* module);
