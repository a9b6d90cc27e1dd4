/** @import { Patch } from '../sqlite-patches.mjs' */

/** Work that `describe` spares SQLite, since it never runs the statement. Its hooks set the flags. @type {Patch[]} */
export const patches = [
  {
    after: '  VList *pVList;            /* Mapping between variable names and numbers */',
    insert: '\n  u8 skipsColumnTypes, skipsCode;',
  },
  {
    after: '  ExprList *pEList    /* Expressions defining the result set */\n){\n#ifndef SQLITE_OMIT_DECLTYPE',
    insert: '\n  if( pParse->skipsColumnTypes ) return;',
  },
  {
    after: '    sqlite3GenerateColumnNames(pParse, p);',
    insert: ' if( pParse->skipsCode ) return pParse->nErr>0;',
  },
];
