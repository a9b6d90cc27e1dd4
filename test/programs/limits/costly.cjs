// node costly.cjs PATH: makes every public call on a database, whose DDL is in PATH.sql, and prints how each ended and
// the most memory that the process held.
const { readFileSync } = require('node:fs');
const { fromSchema, mirror, open } = require('sqlite-origin');
const { list } = require('./shapes.cjs');

// Long enough to parse each schema, and no more.
const OPTIONS = { compileTimeoutMs: process.env.SQLITE_ORIGIN_SANITIZED ? 250 : 40 };
const T = 'CREATE TABLE t(id INTEGER PRIMARY KEY, a);';
const table = (parts) => `CREATE TABLE t(id INTEGER PRIMARY KEY, a, ${parts})`;
const script = (count, make) => `${T} ${list(count, make, ';')}`;

/** Each has a table t(id, a). A view v of it is added unless there is one. */
const DIMENSIONS = {
  tables: () => script(1500, (i) => `CREATE TABLE t${i}(a)`),
  columns: () => table(list(1990, (i) => `c${i} TEXT NOT NULL DEFAULT ''`)),
  indexes: () => script(1500, (i) => `CREATE UNIQUE INDEX i${i} ON t(a, id + ${i}) WHERE a > ${i}`),
  'foreign keys on one column': () => table(`p ${'REFERENCES t ON DELETE CASCADE '.repeat(3000)}`),
  'foreign keys on many columns': () => table(list(1900, (i) => `c${i} REFERENCES t ON DELETE SET NULL`)),
  children: () => script(1000, (i) => `CREATE TABLE c${i}(p REFERENCES t ON DELETE CASCADE ON UPDATE CASCADE)`),
  'a chain of cascades': () =>
    script(1000, (i) => `CREATE TABLE t${i}(id INTEGER PRIMARY KEY REFERENCES t${i ? i - 1 : ''} ON DELETE CASCADE)`),
  triggers: () =>
    `${table(list(1000, (i) => `c${i}`))};
    ${list(1000, (i) => `CREATE TRIGGER r${i} AFTER UPDATE ON t BEGIN UPDATE t SET c${i} = old.a; END`, ';')}`,
  'views that multiply': () =>
    `${script(16, (i) => `CREATE VIEW v${i + 1} AS SELECT x.a FROM v${i} x, v${i} y`)};
    CREATE VIEW v0 AS SELECT a FROM t; CREATE VIEW v AS SELECT a FROM v16`,
  'views that double an expression': () =>
    `${script(40, (i) => `CREATE VIEW v${i + 1} AS SELECT a + a AS a FROM v${i}`)};
    CREATE VIEW v0 AS SELECT a FROM t; CREATE VIEW v AS SELECT a FROM v40`,
  CHECKs: () => table(list(1900, (i) => `CHECK (a IN (${list(8, (j) => i + j)}))`)),
  'a long CHECK list': () => table(`CHECK (a IN (${list(20_000, (i) => `'value ${i}'`)}))`),
  'generated columns': () => table(list(1900, (i) => `g${i} AS (${i % 200 ? `g${i - 1}` : 'a'} + 1)`)),
  'full-text columns': () => `${T} CREATE VIRTUAL TABLE v USING fts5(a, ${list(1900, (i) => `c${i}`)})`,
};

const QUERY = 'SELECT * FROM t, v WHERE t.a = 1 AND v.a = 1';
const WRITES = ['DELETE FROM t', 'UPDATE t SET id = 1, a = 2 RETURNING *', 'REPLACE INTO t(id, a) VALUES (1, 2)'];
const onEach = (statements, call) => statements.map((sql) => (db) => call(db, sql));

/** One line for each public call. A test fails if a method of Database has none. */
const CALLS = {
  open: (_, { path }) => open(path, OPTIONS).close(),
  fromSchema: (_, { path }) => fromSchema(readFileSync(`${path}.sql`, 'utf8'), OPTIONS).close(),
  mirror: async (db) => (await mirror((sql) => rowsAsObjects(db.query(sql)), OPTIONS)).close(),
  describe: onEach([QUERY, ...WRITES], (db, sql) => db.describe(sql)),
  access: onEach([QUERY, ...WRITES], (db, sql) => db.access(sql)),
  lineage: onEach([QUERY, ...WRITES, `CREATE TABLE made AS ${QUERY}`], (db, sql) => db.lineage(sql)),
  columns: onEach([QUERY, ...WRITES], (db, sql) => db.columns(sql)),
  columnMetadata: (db) => db.columnMetadata('t', 'a'),
  databases: (db) => db.databases(),
  schema: (db) => db.schema(),
  table: onEach(['t', 'v'], (db, name) => db.table(name)),
  hasTable: (db) => db.hasTable('v'),
  hasColumn: onEach(['t', 'v'], (db, name) => db.hasColumn(name, 'a')),
  hasIndex: (db) => db.hasIndex('i0'),
  tokenizeDefinition: (db) => db.tokenizeDefinition(`CREATE VIEW w AS ${QUERY}`),
  query: (db) => db.query(QUERY),
  iterate: (db) => [...db.iterate(QUERY)],
  observe: (db) => db.observe(QUERY),
  exec: (db) => db.exec(WRITES[0]),
  execContained: [(db) => db.exec('BEGIN'), (db) => db.execContained(WRITES[0])],
  inTransaction: (db) => db.inTransaction(),
  close: (db) => db.close(),
};

function rowsAsObjects({ columns, rows }) {
  return rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index]])));
}

function schemaOf(dimension) {
  const ddl = DIMENSIONS[dimension]();
  return /(VIEW|TABLE) v /.test(ddl) ? ddl : `${ddl}; CREATE VIEW v AS SELECT a FROM t`;
}

async function main(path) {
  const db = open(path, { ...OPTIONS, write: true });
  const outcomes = [];
  for (const [name, calls] of Object.entries(CALLS)) {
    for (const call of [calls].flat()) {
      try {
        await call(db, { path });
        outcomes.push({ name, code: 'ok' });
      } catch ({ code, message }) {
        outcomes.push({ name, code, message });
      }
    }
  }
  console.log(JSON.stringify({ outcomes, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

module.exports = { CALLS, DIMENSIONS, OPTIONS, schemaOf };
if (require.main === module) main(process.argv[2]);
