/** @import { Patch } from '../sqlite-patches.mjs' */

const FORGET_STOP = `
static int originForgetStop(sqlite3 *db){
  int nVdbeExec = db->nVdbeExec;
  if( !db->mallocFailed || db->pParse || db->init.busy || !originRanOut() ) return 0;
  db->nVdbeExec = 0;
  sqlite3OomClear(db);
  db->nVdbeExec = nVdbeExec;
  return 1;
}`;

/**
 * A running statement can compile another, as pragma_table_info does. If the budget stops that compile, SQLite would
 * take it for a lack of memory and roll back the user's whole transaction. These make it an ordinary error.
 * @type {Patch[]}
 */
export const patches = [
  { after: '/************** End of sqliteInt.h *******************************************/', insert: FORGET_STOP },
  {
    after:
      '  if( !sqlite3SafetyCheckOk(db)||zSql==0 ){\n    return SQLITE_MISUSE_BKPT;\n  }\n  sqlite3_mutex_enter(db->mutex);',
    insert: ' const u8 hadFailed = db->mallocFailed;',
  },
  {
    after: '  assert( rc!=SQLITE_ERROR_RETRY );\n  rc = sqlite3ApiExit(db, rc);',
    insert: ' if( !hadFailed && originForgetStop(db) ) sqlite3Error(db, rc = SQLITE_TOOBIG);',
  },
  {
    after: '        sqlite3_result_error_code(context, rc);\n      }\n    }\n    renameParseCleanup(&sParse);',
    insert: ' if( originForgetStop(db) ) sqlite3_result_error_code(context, SQLITE_TOOBIG);',
  },
];
