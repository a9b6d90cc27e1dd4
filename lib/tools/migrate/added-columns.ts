// SQLite allows `ALTER TABLE t ADD at DEFAULT CURRENT_TIMESTAMP` and its like only while the table is empty, so
// they pass in development and fail in production.
import { fromSchema, SqliteError, type Token, tokenize } from '../../index.js';
import { asciiUpperCase, displayName, isKeyword } from '../../sql/sql-words.js';
import { readAlter, type Statement } from './statements.js';
import { sameName } from './stored-objects.js';

const REFUSAL = /^(cannot add a (?!PRIMARY KEY|UNIQUE)|(CHECK|NOT NULL) constraint failed|type mismatch on DEFAULT)/i;

/** `strict` names the STRICT tables, in upper case, and is kept up through the statements. */
export function findColumnsNeedingEmptyTable(statements: readonly Statement[], strict: Set<string>): string[] {
  return statements.flatMap((statement, index) => {
    trackStrictTables(statement, strict);
    const { table = '', action: [verb, ...rest] = [] } = readAlter(statement) ?? {};
    if (!isKeyword(verb, 'ADD') || isKeyword(rest[0], 'CONSTRAINT', 'CHECK')) return [];
    const definition = isKeyword(rest[0], 'COLUMN') ? rest.slice(1) : rest;
    const refusal = refusalWithRows(definition, strict.has(asciiUpperCase(table)));
    if (!refusal || isLeftEmpty(table, statements.slice(0, index))) return [];
    const column = `${displayName(table)}.${displayName(definition[0]?.value ?? '')}`;
    if (refusal.includes('mismatch'))
      return `adding ${column} works only while the table is empty, as its default is not of its type`;
    // SQLite makes this check only with foreign keys on. In a migration, the search for orphans takes its place.
    return refusal.includes('REFERENCES')
      ? `adding ${column} works only while the table is empty, or its default has a parent row and foreign keys are off`
      : `adding ${column} works only while the table is empty. With rows, SQLite says "${refusal}". Rebuild the table instead`;
  });
}

export function trackStrictTables(statement: Statement, strict: Set<string>): void {
  const mark = (name: string, isStrict: boolean) => strict[isStrict ? 'add' : 'delete'](asciiUpperCase(name));
  const { table = '', action: [verb, to, name] = [] } = readAlter(statement) ?? {};
  if (isKeyword(verb, 'RENAME') && isKeyword(to, 'TO') && name) mark(name.value, strict.delete(asciiUpperCase(table)));
  if (!/^(CREATE|DROP)\s+TABLE\b/i.test(statement.sql)) return;
  const tokens = tokenize(statement.sql.toWellFormed());
  const options = tokens.slice(tokens.findLastIndex(({ text }) => text === ')'));
  const created = tokens[tokens.findIndex(({ text }) => text === '(') - 1];
  if (isKeyword(tokens[0], 'DROP')) mark(tokens.at(-1)?.value ?? '', false);
  else if (created && options.some(({ text }) => sameName(text, 'STRICT'))) mark(created.value, true);
}

/** SQLite is asked, by adding the column to a table that has a row. */
function refusalWithRows(definition: readonly Token[], isStrict: boolean): string | undefined {
  const hasKey = definition.some((token) => isKeyword(token, 'REFERENCES'));
  // With foreign keys on, the check for REFERENCES would hide the others.
  return tryToAdd(definition, isStrict, 'OFF') ?? (hasKey ? tryToAdd(definition, isStrict, 'ON') : undefined);
}

function tryToAdd(definition: readonly Token[], isStrict: boolean, foreignKeys: string): string | undefined {
  const words = definition.map(({ kind, text, value }, index) => {
    // The application's collations are not here, and another column's "name" must not be read as a string.
    if (isKeyword(definition[index - 1], 'COLLATE')) return 'BINARY';
    return kind === 'name' && text.startsWith('"') ? `\`${value.replaceAll('`', '``')}\`` : text;
  });
  try {
    fromSchema(`PRAGMA foreign_keys = ${foreignKeys}; CREATE TABLE t(sqlite_origin_probe INT) ${isStrict ? 'STRICT' : ''};
      INSERT INTO t VALUES (1); ALTER TABLE t ADD ${words.join(' ')}`).close();
    return undefined;
  } catch (error) {
    if (!(error instanceof SqliteError)) throw error;
    return REFUSAL.test(error.message) ? error.message : undefined;
  }
}

/** Whether the last of `earlier` that can have changed the table's rows made it, or deleted them all. */
function isLeftEmpty(table: string, earlier: readonly Statement[]): boolean {
  const [fragment = ''] = asciiUpperCase(table).split(/['"`]/);
  for (const { sql } of earlier.toReversed()) {
    if (!asciiUpperCase(sql).includes(fragment)) continue;
    const tokens = tokenize(sql.toWellFormed());
    const position = tokens.findIndex(
      ({ value }, index) =>
        sameName(value, table) &&
        isKeyword(tokens[index - (tokens[index - 1]?.text === '.' ? 3 : 1)], 'TABLE', 'INTO', 'FROM', 'TO'),
    );
    if (position < 0) continue;
    const [verb, next] = [tokens[0], tokens[position + 1]];
    if (isKeyword(verb, 'DELETE') && position <= 4 && !next) return true;
    if (isKeyword(verb, 'CREATE') && position <= 5 && next?.text === '(') return true;
    if (!isKeyword(verb, 'ALTER') || !next) return false;
  }
  return false;
}
