// What inspect_module.h tells of a virtual table. Both C and C++ include this.
#pragma once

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
  // Whether the user keeps its index in step, as with a `content` option, so that an entry can outlive its
  // row.
  int mayHaveStaleEntries;
  int hasLanguageColumn;
  // Whether FTS5 answers LIKE and GLOB from its index.
  int hasTrigrams;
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
