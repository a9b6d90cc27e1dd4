// C, compiled at the end of sqlite3.c: the modules' structs are declared nowhere else. Asking them saves
// reading their arguments a second time, each by rules of its own.
#pragma once

#include "analysis/engine/module.h"

void originInspectModule(sqlite3_vtab* table, OriginModule* module) {
  int (*filter)(sqlite3_vtab_cursor*, int, const char*, int, sqlite3_value**) = table->pModule->xFilter;
  if (filter == jsonEachFilter || filter == fts3tokFilterMethod) {
    module->kind = kComputedModule;
  } else if (filter == fts3FilterMethod) {
    const Fts3Table* fts = (const Fts3Table*)table;
    module->kind = kFts3Module;
    module->indexableColumns = fts->nColumn;
    module->unindexed = fts->abNotindexed;
    module->ownsContent = module->hasUniqueRowids = !fts->zContentTbl;
    module->mayHaveStaleEntries = !module->ownsContent;
    module->hasLanguageColumn = fts->zLanguageid != 0;
    module->content = fts->zContentTbl && fts->zContentTbl[0] ? fts->zContentTbl : 0;
    module->contentRowid = "rowid";
  } else if (filter == fts5FilterMethod) {
    const Fts5Config* fts = ((const Fts5Table*)table)->pConfig;
    module->kind = kFts5Module;
    module->indexableColumns = fts->nCol;
    module->unindexed = fts->abUnindexed;
    module->ownsContent = fts->eContent == FTS5_CONTENT_NORMAL || fts->eContent == FTS5_CONTENT_UNINDEXED;
    module->hasUniqueRowids = module->ownsContent || fts->bContentlessDelete;
    module->mayHaveStaleEntries = fts->eContent != FTS5_CONTENT_NORMAL && !fts->bContentlessDelete;
    module->hasTrigrams = fts->t.nArg > 0 && sqlite3StrICmp(fts->t.azArg[0], "trigram") == 0;
    module->content = fts->eContent == FTS5_CONTENT_EXTERNAL ? fts->zContent : 0;
    module->contentRowid = fts->zContentRowid;
  } else if (filter == fts3auxFilterMethod) {
    const Fts3Table* source = ((const Fts3auxTable*)table)->pFts3Tab;
    module->kind = kVocabularyModule;
    module->sourceDatabase = source->zDb;
    module->sourceTable = source->zName;
  } else if (filter == fts5VocabFilterMethod) {
    const Fts5VocabTable* vocabulary = (const Fts5VocabTable*)table;
    module->kind = kVocabularyModule;
    module->sourceDatabase = vocabulary->zFts5Db;
    module->sourceTable = vocabulary->zFts5Tbl;
    module->listsRowids = vocabulary->eType == FTS5_VOCAB_INSTANCE;
  } else if (filter == rtreeFilter) {
    module->kind = kRtreeModule;
    module->indexableColumns = 1 + ((const Rtree*)table)->nDim2;
    module->hasUniqueRowids = 1;
  } else if (filter == geopolyFilter) {
    module->kind = kGeopolyModule;
    module->hasUniqueRowids = 1;
  }
}
