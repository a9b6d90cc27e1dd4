import { once } from 'node:events';
import { getLoadablePath } from 'sqlite-vec';
import { describe, expect, test } from 'vitest';
import { databaseFile, failure, namesOf, opened, otherDriver } from '../support/databases';
import { startProcess } from '../support/processes';

// Loading these takes us longer than a change takes the other process, so every reload is already out of date.
const COLUMNS = Array.from({ length: 40 }, (_, index) => `c${index} TEXT DEFAULT 1`).join();
const PADDING = Array.from({ length: 60 }, (_, index) => `CREATE TABLE padding${index}(${COLUMNS});`).join('');
const SCHEMA = `
  CREATE TABLE t(a CHECK (a > 0)); INSERT INTO t VALUES (1);
  CREATE VIRTUAL TABLE words USING fts5(a); INSERT INTO words VALUES ('x');
  CREATE VIRTUAL TABLE boxes USING rtree(id, low, high);
  CREATE VIEW over_words AS SELECT a FROM words;
  CREATE VIEW broken AS SELECT nope FROM t;`;
const CHANGE_FOREVER = `
  const db = new (require('@photostructure/sqlite').DatabaseSync)(process.argv[1], { timeout: 60000 });
  db.exec('PRAGMA synchronous = OFF');
  require('fs').writeSync(1, '.');
  for (;;) db.exec('CREATE VIEW passing AS SELECT 1; DROP VIEW passing');`;

const problemsIn = ({ tables }) => tables.filter(({ problem }) => problem).map(({ name }) => name);

const QUESTIONS = {
  'describe of FTS5': [(db) => namesOf(db.describe('SELECT * FROM words')), ['a']],
  'describe of an R-tree': [(db) => namesOf(db.describe('SELECT * FROM boxes')), ['id', 'low', 'high']],
  'describe of an extension': [(db) => namesOf(db.describe('SELECT v FROM vectors')), ['v']],
  'describe of a mistake': [(db) => failure(() => db.describe('SELECT nope FROM t')).code, 'SQLITE_ERROR'],
  columns: [(db) => db.columns('SELECT * FROM words').length, 1],
  columnMetadata: [(db) => db.columnMetadata('words', 'a').column, 'a'],
  hasColumn: [(db) => ['words', 'over_words', 't'].map((table) => db.hasColumn(table, 'a')), [true, true, true]],
  table: [(db) => db.table('t').checks.length, 1],
  'table of a temp view': [(db) => db.table('over_vectors').columns.length, 1],
  schema: [(db, database) => problemsIn(db.schema({ database })), ['broken']],
  query: [(db) => db.query('SELECT * FROM t, words').rows, [[1, 'x']]],
  iterate: [(db) => [...db.iterate('SELECT * FROM t')], [[1]]],
  observe: [(db) => namesOf(db.observe('SELECT * FROM words')), ['a']],
  exec: [(db) => db.exec('SELECT * FROM words'), undefined],
};

describe.each([
  ['WAL', 'main'],
  ['WAL', 'far'],
  ['DELETE', 'main'],
])('while another process keeps changing the schema, in %s mode, of %s', (mode, database) => {
  test('every read gives its usual answer, and leaves no lock', async () => {
    const path = databaseFile(`PRAGMA journal_mode = ${mode}; BEGIN; ${SCHEMA} ${PADDING} COMMIT`);
    const options = { write: true, extensions: [getLoadablePath()], busyTimeoutMs: 120_000 };
    const db = database === 'main' ? opened(path, options) : opened(':memory:', { ...options, attach: { far: path } });
    db.exec(`CREATE VIRTUAL TABLE ${database}.vectors USING vec0(v float[2]);
             CREATE TEMP VIEW over_vectors AS SELECT v FROM vectors`);
    const writer = startProcess(['-e', CHANGE_FOREVER, path]);
    await once(writer.child.stdout, 'data');

    for (const [name, [ask, expected]] of Object.entries(QUESTIONS)) {
      for (let round = 0; round < 2; round++) expect(ask(db, database), name).toEqual(expected);
    }

    writer.child.kill('SIGKILL');
    expect(await writer.ended).toMatchObject({ signal: 'SIGKILL', stderr: '' });
    const driver = otherDriver(path);
    driver.exec('INSERT INTO t VALUES (2)');
    expect(driver.prepare('PRAGMA wal_checkpoint(TRUNCATE)').get().busy).toBe(0);
  });
});
