// What the build inserts into its own copy of the amalgamation. docs/upgrading-sqlite.md says why each is where it is.

/** @typedef {{ after: string, insert: string }} Patch */

/** Calls to native/analysis/engine/hooks.h. They do nothing unless a statement is being described. @type {Patch[]} */
const HOOKS = [
  { after: '#endif /* SQLITEINT_H */', insert: '\n#include "analysis/engine/hooks.h"' },
  { after: '  pParse->rc = SQLITE_OK;\n  pParse->zTail = zSql;', insert: ' originOnParse(pParse);' },
  { after: '  if( pParse->colNamesSet ) return;', insert: ' originOnResult(pParse, pSelect);' },
  {
    after: '          pLeft->selFlags |= SF_MultiValue;',
    insert: ' originOnValuesRow(pParse, pSubq, pLeft->pEList);',
  },
  {
    after: '        sqlite3SelectWrongNumTermsError(pParse, pSubq->pSelect);\n      }else{',
    insert: ' originOnValuesRow(pParse, pSubq, pRow);',
  },
  {
    after: '  bIdListInOrder = (pTab->tabFlags & (TF_OOOHidden|TF_HasStored))==0;',
    insert: ' if( pSelect ) originOnInsertSelect(pParse, pTab, pColumn, pSelect);',
  },
  {
    after: '      if( sqlite3ResolveExprListNames(&sNC, pList) ){\n        goto insert_cleanup;\n      }',
    insert: ' originOnInsertRow(pParse, pTab, pColumn, pList);',
  },
  {
    after: '  if( nChangeFrom==0 && sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto update_cleanup;\n  }',
    insert: ' if( nChangeFrom==0 ) originOnChange(pParse, pTabList, pChanges, pWhere, pUpsert);',
  },
  {
    after: '  dest.iSDParm2 = (pPk ? pPk->nKeyCol : -1);',
    insert: ' originOnUpdateFrom(pParse, pTab, pChanges, pSelect);',
  },
  {
    after: '  if( sqlite3ResolveExprNames(&sNC, pWhere) ){\n    goto delete_from_cleanup;\n  }',
    insert: ' originOnChange(pParse, pTabList, 0, pWhere, 0);',
  },
];

/**
 * SQLite judges a "string" in a stored view or trigger by the setting for statements, so refusing them in
 * statements would break old schemas. These two let DDL keep its own setting.
 * @type {Patch[]}
 */
const DOUBLE_QUOTED_STRINGS_IN_DDL = [
  {
    after: '  if( !pFix->bTemp ) ExprSetProperty(pExpr, EP_FromDDL);',
    insert: ' else if( ExprHasProperty(pExpr, EP_DblQuoted) ) ExprSetProperty(pExpr, EP_FromDDL);',
  },
  {
    after: '     && areDoubleQuotedStringsEnabled(db, pTopNC)',
    insert: ' + (ExprHasProperty(pExpr, EP_FromDDL) || pParse->pNewTable || IN_RENAME_OBJECT || pParse->nested)',
  },
];

/**
 * @param {string} source
 * @param {string} anchor
 */
export function findOnce(source, anchor) {
  const start = source.indexOf(anchor);
  if (start < 0 || source.includes(anchor, start + 1)) {
    throw new Error(`sqlite3.c must hold this exactly once (see docs/upgrading-sqlite.md):\n${anchor}`);
  }
  return start;
}

/** @param {string} source */
export function patch(source) {
  let patched = source;
  for (const { after, insert } of [...HOOKS, ...DOUBLE_QUOTED_STRINGS_IN_DDL]) {
    const end = findOnce(patched, after) + after.length;
    patched = patched.slice(0, end) + insert + patched.slice(end);
  }
  return patched;
}
