/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * SQLite throws away the CHECK constraints of a read-only database, since it will never test them. This keeps them in a
 * field that only native/analysis/rules/checks.h reads, so a column has the same `values` however its file was opened.
 * @type {Patch[]}
 */
export const patches = [
  { after: '  ExprList *pCheck;    /* All CHECK constraints */', insert: ' ExprList *pIdleCheck;' },
  {
    after: '      sqlite3ExprListSetName(pParse, pTab->pCheck, &t, 1);\n    }\n  }else',
    insert: ` if( pTab && !IN_DECLARE_VTAB ){
    pTab->pIdleCheck = sqlite3ExprListAppend(pParse, pTab->pIdleCheck, pCheckExpr);
  }else`,
  },
  {
    after: '      markExprListImmutable(p->pCheck);\n    }\n  }',
    insert: ' if( p->pIdleCheck ) originOnIdleChecks(pParse, p);',
  },
  {
    after: '  sqlite3ExprListDelete(db, pTable->pCheck);',
    insert: ' sqlite3ExprListDelete(db, pTable->pIdleCheck);',
  },
];
