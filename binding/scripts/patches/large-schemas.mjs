/** @import { Patch } from '../sqlite-patches.mjs' */

/** An unused bit of Schema::schemaFlags. */
const HAS_KEY_ACTIONS = '0x4000';

/**
 * Each CREATE makes SQLite pass twice over the whole schema, so that ten times the tables take forty times as long to
 * build. These change no result.
 * @type {Patch[]}
 */
export const patches = [
  // Room for eight columns at a time, and not one.
  { after: '  aNew = sqlite3DbRealloc(db,p->aCol,((i64)p->nCol+1', insert: '+7-p->nCol%8' },
  // It scans sqlite_master for the rows that it has just written, which are the last. Near the greatest rowid it
  // picks new ones at random, and the scan is then left whole.
  {
    after: 'sqlite3VdbeUsesBtree(p, j);\n  sqlite3MayAbort(p->pParse);\n}',
    insert: `
static void originParseLastRows(Vdbe *v, int iDb, int nRow, const Index *pIndexes){
  sqlite3 *db = sqlite3VdbeDb(v);
  int addr = sqlite3VdbeCurrentAddr(v) - 1;
  VdbeOp *pOp;
  char *zWhere;
  if( db->mallocFailed ) return;
  pOp = sqlite3VdbeGetOp(v, addr);
  if( pOp->opcode!=OP_ParseSchema ) return;
  for(; pIndexes; pIndexes=pIndexes->pNext) nRow++;
  zWhere = sqlite3MPrintf(db,
      "%s AND rowid>=(SELECT CASE WHEN rowid<9000000000000000000 THEN rowid-%d ELSE -9223372036854775808 END"
      " FROM \\"%w\\".%s ORDER BY rowid DESC LIMIT 1)",
      pOp->p4.z, nRow, db->aDb[iDb].zDbSName, LEGACY_SCHEMA_TABLE);
  if( zWhere==0 ) return;
  sqlite3DbFree(db, pOp->p4.z);
  pOp->p4.z = zWhere;
}`,
  },
  {
    after: `sqlite3MPrintf(db, "tbl_name='%q' AND type!='trigger'", p->zName),0);`,
    // Its own row, one for each index, and perhaps that of sqlite_sequence.
    insert: ' originParseLastRows(v, iDb, 2, p->pIndex);',
  },
  {
    after: `sqlite3MPrintf(db, "name='%q' AND type='index'", pIndex->zName), 0);`,
    insert: ' originParseLastRows(v, iDb, 1, 0);',
  },
  {
    after: `sqlite3MPrintf(db, "type='trigger' AND name='%q'", zName), 0);`,
    insert: ' originParseLastRows(v, iDb, 1, 0);',
  },
  // It visits every foreign key to forget the triggers compiled for its actions, though there may be none.
  {
    after: '    pFKey->apTrigger[iAction] = pTrigger;',
    insert: ` pFKey->pFrom->pSchema->schemaFlags |= ${HAS_KEY_ACTIONS};`,
  },
  {
    after: 'void sqlite3FkClearTriggerCache(sqlite3 *db, int iDb){',
    insert: ` if( !DbHasProperty(db, iDb, ${HAS_KEY_ACTIONS}) ) return; DbClearProperty(db, iDb, ${HAS_KEY_ACTIONS});`,
  },
];
