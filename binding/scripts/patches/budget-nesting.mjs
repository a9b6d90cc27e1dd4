/** @import { Patch } from '../sqlite-patches.mjs' */

const MAX_NESTING = 2000;

/**
 * The number that the SQL parser gives to a symbol or a rule of its grammar.
 * @param {string} source
 * @param {RegExp} pattern
 */
function numberOf(source, pattern) {
  const [, number] = pattern.exec(source) ?? [];
  if (!number) throw new Error(`sqlite3.c must hold this (see docs/internals/upgrading-sqlite.md):\n${pattern}`);
  return number;
}

/** C that runs after each rule. Parentheses build nothing, so they are no level. @param {string} source */
function countNesting(source) {
  const expression = numberOf(source, /(\d+), {2}\/\* \(\d+\) expr ::= expr COLLATE /);
  const select = numberOf(source, /(\d+), {2}\/\* \(\d+\) select ::= selectnowith /);
  const parentheses = numberOf(source, /case (\d+): \/\* expr ::= LP expr RP \*\/\n\{yymsp/);
  return `
  if( pParse->countsNesting ){
    int i, nNesting = 0;
    for(i=yysize+1; i<=0; i++) nNesting = MAX(nNesting, yymsp[i].nNesting);
    if( (yygoto==${expression} || yygoto==${select}) && yyruleno!=${parentheses} ) nNesting++;
    if( nNesting>${MAX_NESTING} && pParse->nErr==0 ){
      sqlite3ErrorMsg(pParse,
        "statement is nested too deeply: it has more than ${MAX_NESTING} levels of expressions and subqueries");
    }
    yymsp[yysize+1].nNesting = nNesting;
  }`;
}

/**
 * SQLite's own count of a tree's height leaves out windows, FROM clauses, row values and more, so a tree can be too
 * deep even to free. This counts in the parser's one step that builds anything from its parts, which no construct can
 * go round. SQLite's count is left alone, since making it true would refuse schemas that other drivers accept.
 * @type {Patch[]}
 */
export const patches = [
  // Each level takes a token of its own, so short text cannot have too many.
  { after: '  Token sLastToken;       /* The last token parsed */', insert: '\n  u8 countsNesting;' },
  {
    after: '  pParse->rc = SQLITE_OK;\n  pParse->zTail = zSql;',
    insert: ` pParse->countsNesting = strnlen(zSql, ${MAX_NESTING})==${MAX_NESTING};`,
  },
  { after: 'struct yyStackEntry {', insert: ' int nNesting;' },
  { after: '  yytos->minor.yy0 = yyMinor;', insert: ' yytos->nNesting = 0;' },
  { after: '  yysize = yyRuleInfoNRhs[yyruleno];', insert: countNesting },
];
