/** @import { Patch } from '../sqlite-patches.mjs' */

const DECLARATIONS = `
#include "sqlite/budget_hooks.h"
static int originMustStop(void){
  sqlite3 *db = originOverBudget();
  if( db ) sqlite3OomFault(db);
  return db!=0;
}`;

const START = ' originOnCompileStart(db, db->init.busy);';

/**
 * The passes that can recurse deeply or run for long without allocating, and what each returns when it must stop.
 * SQLite then believes that an allocation has failed, and throws the statement away.
 */
const CHECKPOINTS = {
  'sqlite3WalkExprNN(Walker *pWalker, Expr *pExpr){': 'WRC_Abort',
  'sqlite3WalkSelect(Walker *pWalker, Select *p){': 'WRC_Abort',
  '  SelectDest *pDest      /* What to do with the query results */\n){': '1',
  'multiSelectCollSeq(Parse *pParse, Select *p, int iCol){': '0',
  'sqlite3ExprCodeTarget(Parse *pParse, Expr *pExpr, int target){': 'target',
  'sqlite3ExprIfTrue(Parse *pParse, Expr *pExpr, int dest, int jumpIfNull){': '',
  'sqlite3ExprIfFalse(Parse *pParse, Expr *pExpr, int dest, int jumpIfNull){': '',
  '  const Expr *pA,\n  const Expr *pB,\n  int iTab\n){': '2',
  'whereScanNext(WhereScan *pScan){': '0',
};

/** Calls to native/sqlite/budget_hooks.h, which bound a compile's stack, memory and time. @type {Patch[]} */
export const patches = [
  { after: '#endif /* SQLITEINT_H */', insert: DECLARATIONS },
  { after: '  pParse->pOuterParse = db->pParse;', insert: START },
  { after: '  sParse.pOuterParse = db->pParse;', insert: START },
  { after: '  db->pParse = pParse->pOuterParse;', insert: ' originOnCompileEnd(db->pParse ? db : 0);' },
  { after: '  int lastTokenParsed = -1;', insert: ' int nTokens = 0;' },
  { after: '    lastTokenParsed = tokenType;', insert: ' if( ++nTokens%1024==0 ) originOnTokens(1024);' },
  { after: 'struct Lookaside {', insert: ' u32 nRequest;' },
  {
    after: '    return dbMallocRawFinish(db, n);\n  }',
    insert: ` if( ++db->lookaside.nRequest%ORIGIN_ALLOCATIONS_PER_CHECK==0 && originRefusesAllocation() ){
    return sqlite3OomFault(db);
  }`,
  },
  // SQLite's own guard against CTEs that multiply refuses any CTE in a statement that reads a thousand tables, which
  // drivers before 3.54 accept. The time limit does its job.
  { after: '    if( pParse->nTab>=db->aLimit[SQLITE_LIMIT_EXPR_DEPTH]', insert: ' && 0' },
  ...Object.entries(CHECKPOINTS).map(([after, result]) => ({
    after,
    insert: ` if( originMustStop() ) return ${result};`,
  })),
];
