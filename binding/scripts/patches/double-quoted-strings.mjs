/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * SQLite judges a "string" in a stored view or trigger by the setting for statements, so refusing them in
 * statements would break old schemas. These two let DDL keep its own setting.
 * @type {Patch[]}
 */
export const patches = [
  {
    after: '  if( !pFix->bTemp ) ExprSetProperty(pExpr, EP_FromDDL);',
    insert: ' else if( ExprHasProperty(pExpr, EP_DblQuoted) ) ExprSetProperty(pExpr, EP_FromDDL);',
  },
  {
    after: '     && areDoubleQuotedStringsEnabled(db, pTopNC)',
    insert: ' + (ExprHasProperty(pExpr, EP_FromDDL) || pParse->pNewTable || IN_RENAME_OBJECT || pParse->nested)',
  },
];
