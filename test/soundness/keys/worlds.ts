// A generated database, and the statements that are run on it. SOUNDNESS_SEED sets which.
import { createHash } from 'node:crypto';
import { type Database, SqliteError } from 'sqlite-origin';
import { Choices } from '../choices';
import { Queries } from '../queries';
import { generateLookup } from './lookups';
import { COLUMNS, generateTable, generateTrigger, type Key, MOST_ROWS, TABLES } from './schemas';
import { Statements } from './statements';
import { generateSearch, VIRTUAL_TABLES, type VirtualTable } from './virtual';

const SEED = Number(process.env.SOUNDNESS_SEED ?? 1);

export interface World {
  /** The statements that made it. */
  script: string[];
  keys: Key[];
  virtual: VirtualTable;
}

/** A hash gives the numbers, since fast-check takes longer to make them than SQLite takes to run the statement. */
export function choicesFor(...path: number[]): Choices {
  const bytes = createHash('shake256', { outputLength: 1200 })
    .update([SEED, ...path].join())
    .digest();
  return new Choices(new Uint16Array(Uint8Array.from(bytes).buffer));
}

/**
 * Some generated SQL is not valid, and some breaks a constraint. SQLite also leaves it undefined what happens when a
 * BEFORE trigger deletes the row that is being updated, and in an upsert it reports corruption.
 */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof SqliteError && /^SQLITE_(ERROR|CONSTRAINT|MISMATCH|CORRUPT)/.test(error.code))) throw error;
  }
}

export function fill(db: Database, choose: Choices): World {
  const keys: Key[] = [];
  const virtual = choose.pick(VIRTUAL_TABLES);
  const statements = [
    ...TABLES.flatMap((name) => generateTable(choose, name, keys)),
    ...choose.some(0, 2, (index) => generateTrigger(choose, `g${index}`)),
    `CREATE VIEW v AS ${new Statements(choose, TABLES, true).select(0)}`,
    ...virtual.script,
  ];
  return { script: statements.filter((sql) => attempt(() => [db.exec(sql)])), keys, virtual };
}

/** The descriptors' own generator has fewer keys, but many more kinds of expression. */
function generateAnyQuery(choose: Choices): string {
  const columns = COLUMNS.map((name) => ({ name, reads: [] }));
  const relations = TABLES.map((sql) => ({ sql, columns, rows: MOST_ROWS }));
  return new Queries(choose, relations).select(choose.below(3), 1 + choose.below(4)).sql;
}

export function generateStatement(choose: Choices, { keys, virtual }: World): { sql: string; isLookup: boolean } {
  if (choose.percent(15)) return { sql: generateSearch(choose, virtual), isLookup: true };
  if (keys.length > 0 && choose.percent(55)) return { sql: generateLookup(choose, keys), isLookup: true };
  const statements = new Statements(choose, [...TABLES, ...TABLES, 'v', 'x']);
  const kind = choose.below(20);
  const sql = kind < 15 ? statements.select(kind % 3) : kind < 18 ? statements.write() : generateAnyQuery(choose);
  return { sql, isLookup: false };
}
