// A rebuilt AUTOINCREMENT table counts on from its greatest id, so the ids of deleted rows come back.
import { type Database, type SchemaChange, tokenize } from '../../index.js';
import { asciiUpperCase, displayName, isKeyword } from '../../sql/sql-words.js';
import { MAIN } from './history.js';
import { storedObjects } from './stored-objects.js';

/** The last id that each table gave out, by its name in upper case. */
type Sequences = Map<string, bigint>;

/** What `findRewound` needs to know of the time before a script. */
export function sequencesAtRisk(db: Database, sql: string): Sequences {
  return /\b(DROP|RENAME)\b/i.test(sql) ? readSequences(db) : new Map();
}

/** A warning for each table that took another's name, and will give out ids that the other gave. */
export function findRewound(db: Database, before: Sequences, changes: readonly SchemaChange[]): string[] {
  const replaced = changes
    .filter(({ type, action }) => type === 'table' && (action === 'create' || action === 'rename'))
    .map(({ table }) => asciiUpperCase(table))
    .filter((table) => before.has(table));
  const after = replaced.length > 0 ? readSequences(db) : before;
  return [...new Set(replaced)].flatMap((key) => {
    const [old = 0n, now] = [before.get(key), after.get(key)];
    const [table] = storedObjects(db, "type = 'table' AND name = ? COLLATE NOCASE", [key]);
    // Without AUTOINCREMENT there is no sequence to mend, and `findLosses` warns.
    if (!table || !hasAutoincrement(table.sql) || (now ?? 0n) >= old) return [];
    const name = `'${table.name.replaceAll("'", "''")}'`;
    const repair =
      now === undefined
        ? `INSERT INTO sqlite_sequence VALUES (${name}, ${old})`
        : `UPDATE sqlite_sequence SET seq = ${old} WHERE name = ${name}`;
    const fault = `its AUTOINCREMENT sequence went back from ${old} to ${now ?? 0}, so ids will be used again`;
    return `${displayName(table.name)} was made anew, and ${fault}. Before any insert, run: ${repair}`;
  });
}

export function hasAutoincrement(createTable: string): boolean {
  return /AUTOINCREMENT/i.test(createTable) && tokenize(createTable).some((token) => isKeyword(token, 'AUTOINCREMENT'));
}

function readSequences(db: Database): Sequences {
  if (!db.hasTable('sqlite_sequence', MAIN)) return new Map();
  // As text, since an id may be beyond a number's precision.
  const sql = "SELECT upper(name), printf('%d', seq) FROM main.sqlite_sequence";
  return new Map(db.query(sql).rows.map(([name, last]) => [String(name), BigInt(String(last))]));
}
