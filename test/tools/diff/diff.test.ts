import { readFileSync } from 'node:fs';
import { tokenize } from 'sqlite-origin';
import { diffSchemas, formatDifference } from 'sqlite-origin/diff';
import { expect, test } from 'vitest';
import { databaseFile, expectPlainAndFrozen, LEAGUE, memory } from '../../support/databases';
import { fixture, sample, tempFolder } from '../../support/files';
import { cli } from '../../support/processes';

const T = 'CREATE TABLE t(a, b);';
const linesOf = (a: string, b: string) => diffSchemas(memory(a), memory(b)).map(formatDifference);

test.each([
  ['brackets in a type', 'CREATE TABLE t(a [nvarchar](50))', 'CREATE TABLE t(a nvarchar(50))'],
  [
    'rarer quotes',
    `${T} CREATE VIEW v AS WITH c(n) AS (SELECT a AS x FROM t), d AS (SELECT n + 1 AS z FROM c) SELECT * FROM d`,
    `${T} CREATE VIEW v AS WITH c("n") AS (SELECT a AS 'x' FROM 't'), "d" AS (SELECT "n" + 1 AS z FROM c) SELECT * FROM d`,
  ],
  [
    'case',
    'CREATE TABLE t(a INT COLLATE NOCASE CONSTRAINT c CHECK (abs(a) > 0xAB))',
    'create table T(A int collate nocase constraint C check (ABS(A) > 0Xab))',
  ],
  [
    'quoting',
    'CREATE TABLE t(key, b AS (key), CHECK (t.key))',
    'CREATE TABLE \'t\'([key], `b` AS ("key"), CHECK ("t"."key"))',
  ],
  [
    'comments and space',
    'CREATE TABLE t(a DECIMAL(8,2) CHECK (a!=1))',
    'CREATE TABLE t( /* x */ a DECIMAL (8, 2) CHECK ((a -- y\n <> 1)))',
  ],
  [
    'ALTER',
    'CREATE TABLE t(a, b INT NOT NULL DEFAULT 0 CHECK (b), UNIQUE (a))',
    'CREATE TABLE u(x UNIQUE); ALTER TABLE u ADD b INT NOT NULL DEFAULT (0) CHECK (b); ALTER TABLE u RENAME x TO a; ALTER TABLE u RENAME TO t',
  ],
  [
    'where constraints stand',
    'CREATE TABLE t(a INTEGER PRIMARY KEY, b UNIQUE ON CONFLICT IGNORE CHECK (b) REFERENCES t, c UNIQUE)',
    'CREATE TABLE t(a INTEGER, b, c, UNIQUE (c), FOREIGN KEY (b) REFERENCES T(A), CHECK (b), UNIQUE (B) on conflict ignore, PRIMARY KEY (a))',
  ],
  [
    'defaults',
    "CREATE TABLE t(a DEFAULT 'x', b, c CHECK (c = 'y'))",
    'CREATE TABLE t(a DEFAULT "x", b DEFAULT NULL, c CHECK (c = "y"))',
  ],
  [
    'indexes',
    `${T} CREATE INDEX i ON t(a, lower(b)) WHERE a > 0`,
    `${T} CREATE INDEX IF NOT EXISTS "I" ON T(A ASC, LOWER([b])) WHERE (a>0)`,
  ],
  [
    'views',
    `${T} CREATE VIEW v AS SELECT x.a AS n FROM t x ORDER BY n`,
    `${T} create view if not exists main."V" as /* all */ select "X"."A" as "N" from "T" "X" order by "N";`,
  ],
  [
    'triggers',
    `${T} CREATE TRIGGER g AFTER INSERT ON t BEGIN DELETE FROM t WHERE a = new.b; END`,
    `${T} create trigger [G] after insert on "t"\nbegin\n delete from T where "a"=NEW."b";\nend`,
  ],
  [
    'a table function',
    `${T} CREATE VIEW v AS SELECT value FROM json_each(1)`,
    `${T} CREATE VIEW v AS SELECT "value" FROM json_each(1)`,
  ],
  [
    'keywords as names',
    'CREATE TABLE t(left, key); CREATE VIEW v AS SELECT left, key desc, 1 AS end FROM t ORDER BY key DESC',
    'CREATE TABLE t(left, key); CREATE VIEW v AS SELECT "left", [key] "desc", 1 AS \'end\' FROM t ORDER BY "key" desc',
  ],
  [
    'an unknown function',
    'CREATE TABLE t(a); CREATE VIEW v AS SELECT slug(a) FROM t',
    'CREATE TABLE t(a); CREATE VIEW v AS SELECT SLUG("A") FROM "t"',
  ],
  [
    'a trigger on a view',
    "CREATE VIEW v(a) AS SELECT 1; CREATE TRIGGER g INSTEAD OF DELETE ON v BEGIN SELECT old.a, 'x'; END",
    'CREATE VIEW v(a) AS SELECT 1; CREATE TRIGGER g INSTEAD OF DELETE ON "v" BEGIN SELECT "old"."a", "x"; END',
  ],
  [
    'parentheses in a key',
    'CREATE TABLE t(a, UNIQUE (a) ON CONFLICT FAIL)',
    'CREATE TABLE t(a, UNIQUE ((a)) ON CONFLICT FAIL)',
  ],
  [
    'parentheses in an index',
    `${T} CREATE INDEX i ON t(a + b, lower(a) COLLATE nocase, b)`,
    `${T} CREATE INDEX i ON t(((a + b)), ((lower(a)) COLLATE nocase), (b))`,
  ],
  [
    'truth values as defaults',
    'CREATE TABLE t(a DEFAULT TRUE, b DEFAULT (false), c DEFAULT 0xE)',
    'CREATE TABLE t(a DEFAULT 1, b DEFAULT 0, c DEFAULT +14)',
  ],
  [
    'the default collation',
    'CREATE TABLE t(a COLLATE binary UNIQUE ON CONFLICT FAIL)',
    'CREATE TABLE t(a UNIQUE ON CONFLICT FAIL)',
  ],
  [
    'clauses that SQLite ignores',
    'CREATE TABLE t(a NOT NULL ON CONFLICT ABORT, b NULL ON CONFLICT FAIL)',
    'CREATE TABLE t(a NOT NULL, b)',
  ],
  [
    'virtual tables',
    "CREATE VIRTUAL TABLE f USING fts5(a, tokenize='porter')",
    'create virtual table "F" using FTS5( "A", TOKENIZE = porter )',
  ],
])('%s make no difference', (_, a, b) => {
  expect([linesOf(a, b), linesOf(b, a)]).toEqual([[], []]);
});

test.each([
  [
    'CREATE TABLE o(x); CREATE TABLE t(s CHECK (s = "x"))',
    'CREATE TABLE o(x); CREATE TABLE t(s CHECK (s = "X"))',
    ['- check on t: (s = "x")', '+ check on t: (s = "X")'],
  ],
  ['', `${T} CREATE INDEX i ON t(a)`, ['+ table t', '+ index t.i: (a)']],
  [T, 'CREATE VIEW t AS SELECT 1', ['- table t', '+ view t: CREATE VIEW t AS SELECT 1']],
  [T, 'CREATE TABLE t(b, c TEXT)', ['- column t.a', '+ column t.c: TEXT']],
  [T, 'CREATE TABLE t(b, a)', ['~ column order on t: a, b -> b, a']],
  [
    T,
    'CREATE TABLE t(a NOT NULL, b COLLATE NOCASE)',
    ['~ column t.a: (plain) -> NOT NULL', '~ column t.b: (plain) -> COLLATE NOCASE'],
  ],
  [
    'CREATE TABLE t(a INT)',
    'CREATE TABLE t(a INTEGER) STRICT',
    ['~ table t: (plain) -> STRICT', '~ column t.a: INT -> INTEGER'],
  ],
  [
    'CREATE TABLE t(a DEFAULT x, b DEFAULT 1)',
    'CREATE TABLE t(a DEFAULT X, b DEFAULT 1.0)',
    ['~ column t.a: DEFAULT x -> DEFAULT X', '~ column t.b: DEFAULT 1 -> DEFAULT 1.0'],
  ],
  [
    'CREATE TABLE t(a, b AS (a))',
    'CREATE TABLE t(a, b AS (a) STORED)',
    ['~ column t.b: AS (a) VIRTUAL -> AS (a) STORED'],
  ],
  [
    'CREATE TABLE t(a INTEGER PRIMARY KEY)',
    'CREATE TABLE t(a INTEGER PRIMARY KEY AUTOINCREMENT)',
    ['~ column t.a: INTEGER PRIMARY KEY rowid -> INTEGER PRIMARY KEY AUTOINCREMENT rowid'],
  ],
  [
    'CREATE TABLE t(a, b, PRIMARY KEY (a, b))',
    'CREATE TABLE t(a, b UNIQUE, PRIMARY KEY (b, a))',
    ['~ primary key on t: (a, b) -> (b, a)', '+ unique key on t: (b)'],
  ],
  [
    'CREATE TABLE t(a UNIQUE)',
    'CREATE TABLE t(a UNIQUE ON CONFLICT REPLACE)',
    ['~ table t: (plain) -> UNIQUE (A) ON CONFLICT REPLACE'],
  ],
  [
    'CREATE TABLE t(a REFERENCES p REFERENCES q)',
    'CREATE TABLE t(a REFERENCES q REFERENCES p ON DELETE CASCADE)',
    ['~ foreign key on t: (a) references p -> (a) references p on delete cascade'],
  ],
  [
    "CREATE TABLE t(a CHECK (a = 'x'))",
    "CREATE TABLE t(a CHECK (a = 'X'))",
    ["- check on t: (a = 'x')", "+ check on t: (a = 'X')"],
  ],
  [
    'CREATE TABLE t(a CONSTRAINT c CHECK (a = "x"))',
    'CREATE TABLE t(a CONSTRAINT c CHECK (a = "X"))',
    ['~ check on t: c (a = "x") -> c (a = "X")'],
  ],
  [
    'CREATE TABLE t("null" CHECK ("null"))',
    'CREATE TABLE t("null" CHECK (null))',
    ['- check on t: ("null")', '+ check on t: (null)'],
  ],
  [
    `${T} CREATE INDEX i ON t(a)`,
    `${T} CREATE UNIQUE INDEX i ON t(a DESC) WHERE b`,
    ['~ index t.i: (a) -> unique (a DESC) where b'],
  ],
  ['CREATE TABLE é(a)', 'CREATE TABLE É(a)', ['+ table É', '- table é']],
  [
    'CREATE VIRTUAL TABLE f USING fts5(a)',
    'CREATE VIRTUAL TABLE f USING fts5(a, b)',
    ['~ table f: USING fts5(a) -> USING fts5(a, b)'],
  ],
])('from %j to %j', (a, b, expected) => {
  expect(linesOf(a, b)).toEqual(expected);
});

const viewOf = (select: string) =>
  `CREATE TABLE admin(admin); CREATE TABLE t(role, a); CREATE VIEW v AS SELECT ${select} FROM t`;
const triggerOf = (value: string) =>
  `CREATE TABLE admin(admin); CREATE TABLE t(a); CREATE TRIGGER g DELETE ON t BEGIN INSERT INTO t VALUES (${value}); END`;

test.each([
  ['CREATE TABLE admin(role CHECK (role = "admin"))', 'CREATE TABLE admin(role CHECK (role = "ADMIN"))'],
  [viewOf('role = "admin"'), viewOf('role = "ADMIN"')],
  [triggerOf('"a"'), triggerOf('"A"')],
  [viewOf('a "isnull"'), viewOf('a isnull')],
  [viewOf('"true"'), viewOf('true')],
  [viewOf("'a'"), viewOf('a')],
  ['CREATE VIEW v AS SELECT "x" FROM gone', 'CREATE VIEW v AS SELECT "X" FROM gone'],
  [`CREATE TABLE t(a "enum('a','b')")`, `CREATE TABLE t(a "enum('a','c')")`],
  [`CREATE TABLE t(a "enum('a')")`, `CREATE TABLE t(a "enum('A')")`],
  ['CREATE TABLE t(a "int(3) unsigned")', 'CREATE TABLE t(a "int(3)")'],
  ['CREATE TABLE t(a "varchar(max)")', 'CREATE TABLE t(a varchar)'],
  ['CREATE TABLE t(a text[])', 'CREATE TABLE t(a text)'],
  [`CREATE TABLE t(a 'enum("a")')`, `CREATE TABLE t(a 'enum("A")')`],
  ['CREATE TABLE t(a "")', 'CREATE TABLE t(a)'],
  ['CREATE TABLE t(a DEFAULT "true")', 'CREATE TABLE t(a DEFAULT true)'],
  [
    'CREATE TABLE t(a, UNIQUE (a) ON CONFLICT IGNORE, UNIQUE (a COLLATE nocase))',
    'CREATE TABLE t(a, UNIQUE (a), UNIQUE (a COLLATE nocase) ON CONFLICT IGNORE)',
  ],
  ['CREATE TABLE t(a INTEGER PRIMARY KEY ON CONFLICT REPLACE)', 'CREATE TABLE t(a INTEGER PRIMARY KEY)'],
  ['CREATE TABLE t(a PRIMARY KEY ON CONFLICT FAIL) WITHOUT ROWID', 'CREATE TABLE t(a PRIMARY KEY) WITHOUT ROWID'],
  ['CREATE TABLE t(a NOT NULL ON CONFLICT IGNORE)', 'CREATE TABLE t(a NOT NULL ON CONFLICT FAIL)'],
  [`${T} CREATE INDEX i ON t((a || b) COLLATE nocase)`, `${T} CREATE INDEX i ON t((a || b COLLATE nocase))`],
])('%j differs from %j', (a, b) => {
  expect(linesOf(a, b)).not.toEqual([]);
});

const KEYED = 'CREATE TABLE t(a UNIQUE, b UNIQUE); CREATE TABLE u(x PRIMARY KEY) WITHOUT ROWID;';
const stepOf = (step: string) => `CREATE TRIGGER g DELETE ON u BEGIN ${step}; END`;

test.each([
  'CREATE VIEW v AS SELECT (WITH c AS (SELECT a || $) SELECT * FROM c) FROM t',
  'CREATE VIEW v AS SELECT $ FROM u',
  stepOf('INSERT INTO t VALUES (1, 2) ON CONFLICT (a) DO NOTHING ON CONFLICT (b) DO UPDATE SET a = $'),
  stepOf('UPDATE t SET a = 1 FROM u JOIN u z ON z.x = $'),
  stepOf('UPDATE t SET a = 1 FROM json_each($)'),
])('a string in double quotes keeps its case in %s', (definition) => {
  const word = definition.includes('$ FROM u') ? 'oid' : 'admin';
  const [quoted, ...others] = [`"${word}"`, `'${word}'`, `"${word.toUpperCase()}"`].map(
    (string) => KEYED + definition.replace('$', string),
  );
  expect(others.map((other) => linesOf(quoted, other).length)).toEqual([0, 1]);
});

test.each([
  'CREATE INDEX i ON t(a); CREATE VIEW v AS SELECT <a> FROM <t> INDEXED BY <i>',
  "CREATE VIRTUAL TABLE f USING fts5(body); CREATE VIEW v AS SELECT <body> FROM <f>('x')",
  'CREATE VIEW v AS SELECT <seq> FROM <sqlite_sequence>',
  'CREATE VIEW v AS SELECT (WITH c AS (SELECT <a>) SELECT * FROM c) FROM t',
  'CREATE VIEW v AS SELECT a AS <z> FROM t UNION SELECT x FROM u ORDER BY <z>',
  'CREATE VIEW v AS SELECT <g>.<a> AS <z> FROM <gone> <g>',
  'CREATE VIEW v AS SELECT slug(a) z FROM t; CREATE TRIGGER g INSTEAD OF DELETE ON <v> BEGIN SELECT old.<z>; END',
  stepOf('INSERT INTO <gone> (<p>) VALUES (<old>.<x>)'),
  stepOf('INSERT INTO t VALUES (1, 2) ON CONFLICT (a) DO NOTHING ON CONFLICT (<b>) DO UPDATE SET a = <b>'),
])('quotes around names make no difference in %s', (definition) => {
  const spelt = (name: string) => KEYED + definition.replace(/<(\w+)>/g, name);
  expect(linesOf(spelt('$1'), spelt('"$1"'))).toEqual([]);
});

test('a changed view or trigger is reported once, as a record', () => {
  const schema = (value) =>
    `${T} CREATE VIEW v AS SELECT '${value}'; CREATE TRIGGER g DELETE ON t BEGIN SELECT '${value}'; END`;
  const differences = diffSchemas(memory(schema('a b')).schema(), structuredClone(memory(schema('a  b')).schema()));
  expect(differences).toMatchObject([
    { change: 'changed', object: 'trigger', table: 't', name: 'g' },
    { change: 'changed', object: 'view', table: 'v', name: 'v', before: "CREATE VIEW v AS SELECT 'a b'" },
  ]);
  expectPlainAndFrozen(differences);
});

test.for(['catalog.sql', 'sakila-schema.sql'])(
  '%s equals itself with every keyword in lower case and other space between tokens',
  (name, { skip }) => {
    const sql = name === 'catalog.sql' ? fixture(name) : readFileSync(sample(name, skip), 'utf8');
    const tokens = tokenize(sql).map(({ kind, text }) => (kind === 'keyword' ? text.toLowerCase() : text));
    // FTS5 does not allow comments or line ends inside one of its arguments.
    expect(linesOf(sql, tokens.join(sql.includes('fts5') ? '  ' : ' /* x */ '))).toEqual([]);
  },
);

test('the command exits with 0 when equal, 1 when different and 2 on trouble', () => {
  const cwd = tempFolder({
    'same/1.sql': LEAGUE,
    'more.sql': `${LEAGUE} ALTER TABLE fan ADD since TEXT`,
    'bad.sql': 'CREATE',
  });
  const diff = (...args) => cli(['diff', databaseFile(LEAGUE), ...args], { cwd });
  expect(diff('same')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(diff('more.sql')).toEqual({ status: 1, stdout: '+ column fan.since: TEXT\n', stderr: '' });
  expect(JSON.parse(diff('more.sql', '--json').stdout)).toEqual([
    { change: 'added', object: 'column', table: 'fan', name: 'since', before: null, after: 'TEXT' },
  ]);
  expect([diff('bad.sql').status, diff('missing.db').status, diff().status]).toEqual([2, 2, 2]);
});

test('the command passes over bookkeeping and --ignore patterns, and says so', () => {
  const live = `${T} CREATE TABLE d1_migrations(id); CREATE TABLE tmp_1(a); CREATE TABLE Old(a)`;
  const cwd = tempFolder({ 'live.sql': live, 'schema.sql': T });
  expect(cli(['diff', 'live.sql', 'schema.sql', '--ignore', 'tmp_*', '--ignore', 'ol?'], { cwd })).toEqual({
    status: 0,
    stdout: '',
    stderr: `note: passed over Old: it matches ol?
note: passed over d1_migrations: the migration history of Wrangler
note: passed over tmp_1: it matches tmp_*
`,
  });
});

test('the command compares the other databases that scripts make, and says that a file has none', () => {
  const cwd = tempFolder({ 'a.sql': 'CREATE TABLE side.note(a)', 'b.sql': 'CREATE TABLE SIDE.note(a, b)' });
  expect(cli(['diff', 'a.sql', 'b.sql'], { cwd })).toMatchObject({ status: 1, stdout: '+ column note.b (in side)\n' });
  expect(cli(['diff', 'a.sql', databaseFile(T), '--json'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('note: passed over the database side: a file has only main\n'),
  });
});
