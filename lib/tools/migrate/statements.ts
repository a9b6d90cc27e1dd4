// Reads a migration that has not run. It cannot be compiled, since its tables may not exist yet.
import { type Token, tokenize } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { bareCode } from '../project/comments.js';

export interface Statement {
  offset: number;
  sql: string;
}

const STATEMENT = /CREATE\s+(?:TEMP\w*\s+)?TRIGGER\b.*?(?:;\s*END\b|$)|[^;\s][^;]*/gis;

export function statementsOf(script: string): Statement[] {
  return Array.from(bareCode(script).matchAll(STATEMENT), ({ 0: { length }, index }) => ({
    offset: index,
    sql: script.slice(index, index + length),
  }));
}

/** The table of an ALTER TABLE, and the tokens after its name. */
export function readAlter({ sql }: Statement): { table: string; action: readonly Token[] } | undefined {
  if (!/^ALTER\b/i.test(sql)) return undefined;
  const tokens = tokenize(sql.toWellFormed());
  const [name, ...action] = tokens.slice(tokens[3]?.text === '.' ? 4 : 2);
  return name && isKeyword(tokens[1], 'TABLE') ? { table: name.value, action } : undefined;
}
