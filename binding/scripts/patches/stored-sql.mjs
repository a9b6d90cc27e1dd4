/** @import { Patch } from '../sqlite-patches.mjs' */

const FIELD = ' char *zStoredSql;';

/** Runs once a row of sqlite_master has been parsed. Of indexes, only those with an expression need their text. */
const KEEP = `
    if( rc==SQLITE_OK && argv[1] ){
      Schema *pSchema = db->aDb[iDb].pSchema;
      char **pzSql = 0;
      if( sqlite3_stricmp(argv[0], "trigger")==0 ){
        Trigger *p = sqlite3HashFind(&pSchema->trigHash, argv[1]);
        if( p ) pzSql = &p->zStoredSql;
      }else if( sqlite3_stricmp(argv[0], "index")==0 ){
        Index *p = sqlite3HashFind(&pSchema->idxHash, argv[1]);
        if( p && (p->aColExpr || p->pPartIdxWhere) ) pzSql = &p->zStoredSql;
      }else{
        Table *p = sqlite3HashFind(&pSchema->tblHash, argv[1]);
        if( p ) pzSql = &p->zStoredSql;
      }
      /* Not from lookaside, since a schema is freed without its connection. */
      if( pzSql && *pzSql==0 && (*pzSql = sqlite3DbStrDup(0, argv[4]))==0 ){
        pData->rc = SQLITE_NOMEM;
        sqlite3OomFault(db);
      }
    }`;

/**
 * Keeps each CREATE statement beside what SQLite made of it, for native/analysis/catalog/. The two are then always of
 * one version, and sqlite_master, which has no index, need not be read again.
 * @type {Patch[]}
 */
export const patches = [
  { after: '  Index *pIndex;       /* List of SQL indexes on this table. */', insert: FIELD },
  { after: '  char *zName;             /* Name of this index */', insert: FIELD },
  { after: '  char *table;            /* The table or view to which the trigger applies */', insert: FIELD },
  { after: '/* Any array of string ptrs will do */\n    sqlite3_finalize(pStmt);', insert: KEEP },
  { after: '  sqlite3DbFree(db, pTable->zColAff);', insert: ' sqlite3DbFree(db, pTable->zStoredSql);' },
  { after: '  sqlite3ExprListDelete(db, p->aColExpr);', insert: ' sqlite3DbFree(db, p->zStoredSql);' },
  { after: '  sqlite3DbFree(db, pTrigger->table);', insert: ' sqlite3DbFree(db, pTrigger->zStoredSql);' },
];
