/** @import { Patch } from '../sqlite-patches.mjs' */

/**
 * For native/analysis/catalog/definition_tokens.cpp. A token serves as a name where the parser does with it what it
 * would do with one. A string that is a name has a rule of its own, for the same symbol.
 * @type {Patch[]}
 */
export const patches = [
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
];
