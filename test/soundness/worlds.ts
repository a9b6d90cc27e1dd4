import { type Database, fromSchema, SqliteError } from 'sqlite-origin';
import type { Choices } from './choices';
import { Queries, relationOf } from './queries';
import { type GeneratedTable, generateRow, generateTable, MOST_ROWS, type Relation } from './schemas';

export interface World {
  db: Database;
  /** The statements that made it, and the same as one text. */
  statements: string[];
  script: string;
  tables: GeneratedTable[];
  relations: Relation[];
  wellTyped: boolean;
}

/** The generator also makes some SQL that SQLite refuses, and some that fails as it runs. */
export function unlessRefused<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof SqliteError && /^SQLITE_(ERROR|CONSTRAINT|MISMATCH)/.test(error.code)) return undefined;
    throw error;
  }
}

export function generateWorld(choose: Choices, wellTyped: boolean): World {
  const db = fromSchema('');
  const statements: string[] = [];
  const run = (sql: string) =>
    unlessRefused(() => {
      db.exec(sql);
      statements.push(sql);
      return true;
    });
  const tables = ['t0', 't1', 't2'].map((name) => generateTable(choose, name));
  for (const table of tables) {
    run(table.ddl);
    // Constraints refuse many of the rows.
    for (let wanted = choose.below(MOST_ROWS + 1), tries = 3 * wanted; wanted > 0 && tries > 0; tries--) {
      if (run(`INSERT INTO ${table.sql} VALUES ${generateRow(choose, table, wellTyped)}`)) wanted--;
    }
  }
  const view = new Queries(choose, tables).select(1, 3);
  run(`CREATE VIEW v AS ${view.sql}`);
  const relations = unlessRefused(() => db.describe('SELECT * FROM v')) ? [...tables, relationOf('v', view)] : tables;
  return { db, statements, script: `${statements.join(';\n')};\n`, tables, relations, wellTyped };
}
