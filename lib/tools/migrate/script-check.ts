import { type Token, tokenize } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { positionOf } from '../project/file-errors.js';
import { MigrationError } from './migration-error.js';
import type { Migration } from './migrations.js';

/** How other tools start the half of a file that undoes the other. */
const DOWN_SECTION = /^--[ \t]*(?:(?:migrate:|\+goose[ \t]+|\+migrate[ \t]+)down\b|down(?: migration)?[ \t]*$)/im;
/** SQLite ignores these inside a transaction, or worse, stops keeping a journal. */
const FILE_SETTING = /^PRAGMA (?:\S+ \. )?(journal_mode|page_size|auto_vacuum|encoding) [=(]/i;

/** Refuses a script that would end the transaction around it, not work inside one, or undo itself. */
export function checkScript({ name, sql }: Migration): void {
  const refuse = (offset: number, reason: string): never => {
    const { line, column } = positionOf(sql, offset);
    throw Object.assign(new MigrationError('MIGRATION_INVALID', `${name}:${line}:${column}: ${reason}`, [name]), {
      sql,
      offset,
    });
  };
  const down = sql.search(DOWN_SECTION);
  if (down >= 0) refuse(down, 'this "down" section would run too: move it to a .down.sql file');
  for (const statement of statementsOf(tokenize(sql))) {
    const [first] = statement;
    const setting = isKeyword(first, 'PRAGMA') && FILE_SETTING.exec(statement.map(({ value }) => value).join(' '))?.[1];
    if (first && setting) refuse(first.start, `${setting} cannot be set inside a transaction: set it before migrating`);
    const endsAll = isKeyword(first, 'ROLLBACK') && !statement.some((token) => isKeyword(token, 'TO'));
    if (first && (endsAll || isKeyword(first, 'BEGIN', 'COMMIT', 'END'))) {
      refuse(
        first.start,
        `a migration cannot hold ${first.text.toUpperCase()}: each already runs in a transaction with its record`,
      );
    }
  }
}

/** A semicolon ends a statement, but in a trigger only after `; END`: https://sqlite.org/c3ref/complete.html */
function* statementsOf(tokens: readonly Token[]): Generator<Token[]> {
  let statement: Token[] = [];
  for (const token of tokens) {
    const isComplete = () =>
      !isTrigger(statement) || (isKeyword(statement.at(-1), 'END') && statement.at(-2)?.text === ';');
    if (token.text === ';' && isComplete()) {
      yield statement;
      statement = [];
    } else {
      statement.push(token);
    }
  }
  yield statement;
}

function isTrigger(statement: readonly Token[]): boolean {
  const [create, kind] = statement
    .slice(0, 6)
    .filter((token) => !isKeyword(token, 'EXPLAIN', 'QUERY', 'PLAN', 'TEMP', 'TEMPORARY'));
  return isKeyword(create, 'CREATE') && isKeyword(kind, 'TRIGGER');
}
