/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * SQLite always loads an old table or index that has a "string", but judges one in a stored view or trigger by the
 * setting for statements. Refusing a misspelt "name" in a statement would then make those unusable, and with them every
 * ALTER TABLE. So they go by the setting for DDL, and do just what they do in SQLite's default build.
 * @type {Patch[]}
 */
export const patches = [
  {
    after: '  if( !pFix->bTemp ) ExprSetProperty(pExpr, EP_FromDDL);',
    insert: ' else if( pExpr->op==TK_ID && ExprHasProperty(pExpr, EP_DblQuoted) ) ExprSetProperty(pExpr, EP_FromDDL);',
  },
  {
    after: '     && areDoubleQuotedStringsEnabled(db, pTopNC)',
    insert: ' + (ExprHasProperty(pExpr, EP_FromDDL) && (db->flags & SQLITE_DqsDDL)!=0)',
  },
  // DROP COLUMN and RENAME COLUMN first put the schema's strings in single quotes, so a "word" that names nothing
  // afterwards has lost its column. The setting for DDL must not excuse that.
  {
    after: '    rc = renameParseSql(&sParse, zDb, db, zInput, bTemp);\n    db->flags = flags;',
    insert: ' if( bNoDQS ) db->flags &= ~(u64)SQLITE_DqsDDL;',
  },
  {
    after: '      renameColumnParseError(context, zWhen, argv[2], argv[3],&sParse);\n    }',
    insert: ' db->flags |= flags & SQLITE_DqsDDL;',
  },
];
