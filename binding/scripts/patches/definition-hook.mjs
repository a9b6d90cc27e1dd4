/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * For native/analysis/catalog/definition_tokens.cpp, which defines these hooks. They do nothing unless it is listening.
 * @type {Patch[]}
 */
export const patches = [
  // A token serves as a name where the parser does with it what it would do with one. A string that is a name has a
  // rule of its own, for the same symbol.
  {
    after: '      yy_shift(yypParser,yyact,(YYCODETYPE)yymajor,yyminor);',
    insert: `
      if( IN_RENAME_OBJECT && yypParser->yytos>yypParser->yystack ){
        void originOnName(Parse*, const char*);
        YYACTIONTYPE asName = yy_find_shift_action(TK_ID, yypParser->yytos[-1].stateno);
        if( asName==yyact || (yymajor==TK_STRING && yyact>=YY_MIN_SHIFTREDUCE
         && asName>=YY_MIN_SHIFTREDUCE && asName<=YY_MAX_SHIFTREDUCE
         && yyRuleInfoLhs[asName-YY_MIN_SHIFTREDUCE]==yyRuleInfoLhs[yyact-YY_MIN_SHIFTREDUCE]) ){
          originOnName(pParse, yyminor.z);
        }
      }`,
  },
  // A "word" in an expression carries its offset in iTable, which is 0 until it is resolved and survives a copy.
  // An ON clause overwrites iOfst.
  {
    after: '      p->nHeight = 1;\n#endif\n      if( IN_RENAME_OBJECT ){',
    insert: `
        int originOnOperand(Parse*, const char*, int op);
        p->iTable = originOnOperand(pParse, t.z, op);`,
  },
  {
    after: '  rc = renameParseSql(&sParse, zDb, db, zInput, 0);',
    insert: ' if( rc==SQLITE_OK ){ void originOnParsed(void); originOnParsed(); }',
  },
  // An alias of a string becomes a string too, but with other text. Without EP_DblQuoted, the string is left out of
  // an edit of the statement that takes quadratic time and that nobody reads.
  {
    after: '        pRight = pExpr;\n',
    insert: `        if( IN_RENAME_OBJECT && pExpr->iTable>0 ){
          void originOnResolved(int offset, int isString);
          const int offset = pExpr->iTable;
          const char *zWord = pExpr->u.zToken;
          const int result = lookupName(pParse, 0, 0, pExpr, pNC, pExpr);
          const int isString = pExpr->op==TK_STRING && pExpr->u.zToken==zWord;
          if( result!=WRC_Abort ) originOnResolved(offset, isString);
          if( isString ) ExprClearProperty(pExpr, EP_DblQuoted);
          return result;
        }
`,
  },
  // ORDER BY finds an alias without a lookup.
  {
    after: '       && sqlite3_stricmp(pEList->a[i].zEName, zCol)==0\n      ){',
    insert: `
        void originOnResolved(int offset, int isString);
        if( IN_RENAME_OBJECT && pE->iTable>0 ) originOnResolved(pE->iTable, 0);`,
  },
  // Of a trigger's step, SQLite resolves only the first ON CONFLICT clause here.
  {
    after: '          sNC.uNC.pUpsert = pUpsert;\n          sNC.ncFlags = NC_UUpsert;',
    insert: `
          { int originIsListening(void);
            Upsert *pMore = originIsListening() ? pUpsert->pNextUpsert : 0;
            for(; pMore; pMore=pMore->pNextUpsert){
              sqlite3ResolveExprListNames(&sNC, pMore->pUpsertTarget);
              sqlite3ResolveExprNames(&sNC, pMore->pUpsertTargetWhere);
              sqlite3ResolveExprListNames(&sNC, pMore->pUpsertSet);
              sqlite3ResolveExprNames(&sNC, pMore->pUpsertWhere);
            }
          }`,
  },
];
