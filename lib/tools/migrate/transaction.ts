import type { Database } from '../../index.js';
import { quoteName } from '../../sql/sql-words.js';

/** `work` sees one state of the database. Commits what it did, or if it throws, nothing. Ends any ATTACH in it. */
export function inTransaction<Result>(db: Database, begin: 'BEGIN' | 'BEGIN IMMEDIATE', work: () => Result): Result {
  const attached = attachedNames(db);
  db.exec(begin);
  try {
    // A plain BEGIN takes its snapshot at the first SELECT, which a call such as `schema()` does not run.
    db.exec('SELECT 1 FROM main.sqlite_master LIMIT 1');
    const result = work();
    db.exec('COMMIT');
    return result;
  } finally {
    if (db.inTransaction()) db.exec('ROLLBACK');
    // Not sooner: SQLite keeps a database that the transaction has used.
    detachAllBut(db, attached);
  }
}

export function attachedNames(db: Database): string[] {
  return db.databases().flatMap(({ name }) => (name === 'temp' ? [] : name));
}

export function detachAllBut(db: Database, kept: readonly string[]): void {
  for (const name of attachedNames(db)) if (!kept.includes(name)) db.exec(`DETACH ${quoteName(name)}`);
}

/** With foreign keys on, the DROP TABLE of a rebuild would delete the rows of every table that cascades from it. */
export function withoutForeignKeys<Result>(db: Database, work: () => Result): Result {
  const wereOn = db.query('PRAGMA foreign_keys').rows[0]?.[0] === 1;
  db.exec('PRAGMA foreign_keys = OFF');
  try {
    return work();
  } finally {
    if (wereOn) db.exec('PRAGMA foreign_keys = ON');
  }
}

/** The same for as long as neither this connection nor any other changes the database. */
export function stampOf(db: Database): string {
  const questions = ['PRAGMA main.data_version', 'PRAGMA main.schema_version', 'SELECT total_changes()'];
  return questions.map((sql) => db.query(sql).rows).join();
}
