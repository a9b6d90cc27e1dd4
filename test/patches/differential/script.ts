// Makes up a script while it runs on our SQLite, with metadata calls between its statements.
import { createHash } from 'node:crypto';
import { type Database, SqliteError } from 'sqlite-origin';
import { Choices } from '../../soundness/choices';
import { type Known, Statements } from './statements';

const STATEMENTS_PER_SCRIPT = 60;
/** Where a temp table hides an FTS table, SQLite allows a trigger on one of these, and then cannot load the schema. */
const SHADOW_TABLE = /_(config|content|data|docsize|idx)$/;
const DATABASES = ['main', 'temp', 'aux'];

export interface Step {
  sql: string;
  /** Empty if the statement ran. */
  error: string;
  /** As runner.c prints them. Missing if the statement failed, or went through `exec`. */
  rows?: string;
  inTransaction: boolean;
}

function choicesFor(seed: number, index: number): Choices {
  const bytes = createHash('shake256', { outputLength: 1600 }).update(`${seed},${index}`).digest();
  return new Choices(new Uint16Array(Uint8Array.from(bytes).buffer));
}

/** Returns the message of a refusal. */
function attempt(action: () => unknown): string {
  try {
    action();
    return '';
  } catch (error) {
    if (!(error instanceof SqliteError) || /^SQLITE_(INTERNAL|NOMEM)/.test(error.code)) throw error;
    return error.message;
  }
}

function tablesIn(db: Database, databases: string[]): (Known & { database: string })[] {
  return databases.flatMap((database) =>
    db
      .schema({ database })
      .tables.map(({ name, columns }) => ({ database, name, columns: columns.map(({ column }) => column) }))
      .filter(({ name, columns }) => columns.length > 0 && !SHADOW_TABLE.test(name)),
  );
}

/** Also of statements that are never run, since compiling one must leave no trace either. */
function askSomething(db: Database, statements: Statements, next: string): void {
  const { choose } = statements;
  const sql = choose.percent(50) ? next : statements.any();
  const { name, columns } = statements.table();
  attempt(
    choose.pick([
      () => db.describe(sql),
      () => db.access(sql),
      () => db.columns(sql),
      () => db.tokenizeDefinition(sql),
      () => db.table(name),
      () => db.hasColumn(name, columns[0]),
      () => db.columnMetadata(name, columns[0]),
      () => [db.hasTable(name), db.hasIndex('i0'), db.databases()],
    ]),
  );
}

export function runScript(db: Database, seed: number): Step[] {
  const steps: Step[] = [];
  const run = (sql: string, throughExec = false) => {
    let rows: string | undefined;
    const error = attempt(() => {
      if (throughExec) return db.exec(sql);
      rows = db
        .query(sql)
        .rows.map((row) => `${row.map((value) => `${value}|`).join('')}\n`)
        .join('');
    });
    steps.push({ sql, error, rows, inTransaction: db.inTransaction() });
  };

  run('PRAGMA synchronous = OFF');
  run("ATTACH ':memory:' AS aux");
  let known: Known[] = [];
  for (let index = 0; index < STATEMENTS_PER_SCRIPT; index++) {
    const choose = choicesFor(seed, index);
    if (choose.percent(70)) known = tablesIn(db, DATABASES);
    const statements = new Statements(choose, known);
    const sql = index < 3 ? statements.createTable() : index < 7 ? statements.insert() : statements.any();
    choose.some(0, 2, () => askSomething(db, statements, sql));
    // SQLite forgets this PRAGMA if it then has to load the schema, which we may have done already.
    if (sql.startsWith('PRAGMA defer_foreign_keys =')) run('SELECT count(*) FROM sqlite_master');
    run(sql, choose.percent(50));
  }
  // The file will not show what is in memory, or what a transaction has yet to commit.
  for (const database of DATABASES) run(`SELECT * FROM ${database}.sqlite_master`);
  for (const { database, name } of tablesIn(db, DATABASES)) run(`SELECT * FROM ${database}.[${name}]`);
  run('COMMIT');
  return steps;
}
