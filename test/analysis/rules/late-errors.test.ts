// `describe` stops SQLite early where it judges that no error can follow. `columns` always compiles in full.
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { type Database, open } from 'sqlite-origin';
import { describe, expect, test } from 'vitest';
import { failure, memory, opened } from '../../support/databases';
import { tempPath } from '../../support/files';

const { list } = createRequire(import.meta.url)('../../programs/limits/shapes.cjs');

const SCHEMA = `
  CREATE TABLE t(a INTEGER PRIMARY KEY, b TEXT UNIQUE, c);
  CREATE TABLE u(a, b COLLATE gone, c);
  CREATE TABLE keyed(a, b, c, PRIMARY KEY (a COLLATE gone)) WITHOUT ROWID;
  CREATE TABLE indexed(a, b, c); CREATE INDEX by_a ON indexed(a COLLATE gone);
  CREATE TABLE part(a, b, c); CREATE INDEX some ON part(a) WHERE b = 'x' COLLATE gone;
  CREATE TABLE computed(a, b AS (a < 'x' COLLATE gone), c);
  CREATE VIRTUAL TABLE words USING fts5(a, b, c);
  CREATE VIEW plain AS SELECT a, b, c FROM t WHERE c > 0;
  CREATE VIEW totals AS SELECT b, count(*) AS a, max(c) AS c FROM t GROUP BY b;
  CREATE VIEW short(a, b, c) AS SELECT a, b FROM t;
  CREATE VIEW sorted AS SELECT * FROM t ORDER BY c COLLATE gone;`;

function openWithoutCollation() {
  const path = tempPath();
  const writer = open(path, { write: true, create: true, collations: ['gone'] });
  writer.exec(SCHEMA);
  writer.close();
  return opened(path);
}

const LATE_ERRORS: [string, RegExp][] = [
  ['SELECT a FROM u ORDER BY b', /no such collation/],
  ['SELECT DISTINCT c COLLATE gone FROM t', /no such collation/],
  ['SELECT max(b) FROM u', /no such collation/],
  ['SELECT a FROM keyed', /no such collation/],
  ['SELECT b FROM computed', /no such collation/],
  ['SELECT a FROM sorted', /no such collation/],
  ['SELECT b FROM part INDEXED BY some', /no query solution/],
  ['SELECT a FROM t(1)', /is not a function/],
  ["SELECT key FROM json_each('1', '$', 3)", /too many arguments/],
  ['SELECT a FROM short', /expected 3 columns/],
  ['SELECT 0x10000000000000000', /hex literal too big/],
  ['SELECT -0x8000000000000000', /hex literal too big/],
  ['SELECT (1, 2)', /row value misused/],
  ['SELECT (SELECT 1, 2)', /sub-select returns 2 columns/],
  ['SELECT 1 IN (SELECT a, b FROM t)', /sub-select returns 2 columns/],
  ['SELECT RAISE(IGNORE)', /RAISE/],
  ['SELECT count(*) FROM t WHERE count(*) > 1', /misuse of aggregate/],
  ['SELECT count(*) AS n FROM t WHERE n > 1', /misuse of aggregate/],
  ['SELECT a FROM t ORDER BY count(*)', /misuse of aggregate/],
  ['SELECT a FROM t WHERE a = (SELECT max(t.c))', /misuse of aggregate/],
  ['SELECT sum((SELECT max(t.c))) FROM t', /misuse of aggregate/],
  ['SELECT rank() OVER () FROM t ORDER BY count(*)', /misuse of aggregate/],
  ["SELECT group_concat(DISTINCT a, ',') FROM t", /exactly one argument/],
  ['WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT max(n) FROM r) SELECT n FROM r', /recursive aggregate/],
  [`SELECT 1 FROM ${list(65, () => 't')}`, /at most 64 tables/],
  [`SELECT 1 FROM ${list(5, () => `(SELECT 1 FROM ${list(13, () => 't')})`)}`, /at most 64 tables/],
  [`SELECT 1 FROM t ORDER BY (SELECT 1 FROM ${list(65, () => 't')})`, /at most 64 tables/],
];

function outcomeOf(ask: () => readonly { name: string }[]) {
  try {
    return ask().map(({ name }) => name);
  } catch ({ name, message }) {
    return { name, message };
  }
}

function expectSameOutcome(db: Database, sql: string) {
  const described = outcomeOf(() => db.describe(sql).columns);
  const compiled = outcomeOf(() => db.columns(sql));
  // Of a statement's several faults, the two may meet different ones first.
  expect(described, sql).toEqual(Array.isArray(compiled) ? compiled : { ...compiled, message: expect.any(String) });
  return compiled;
}

describe('an error that SQLite finds only after it has resolved the names', () => {
  test.each(LATE_ERRORS.map(([sql, message]) => [sql.slice(0, 80), sql, message]))('%s', (_, sql, message) => {
    const db = openWithoutCollation();
    expect(failure(() => db.describe(sql)).message).toMatch(message);
    for (const each of [sql, `SELECT * FROM (${sql})`, `SELECT 1 WHERE EXISTS (SELECT * FROM (${sql}) LIMIT 5)`]) {
      expectSameOutcome(db, each);
    }
  });

  test("is a view's problem", () => {
    const tables = openWithoutCollation().schema().tables;
    const problems = tables.filter(({ kind }) => kind === 'view').map(({ name, problem }) => [name, problem]);
    expect(problems).toEqual([
      ['plain', null],
      ['short', expect.stringMatching(/expected 3 columns/)],
      ['sorted', expect.stringMatching(/no such collation/)],
      ['totals', null],
    ]);
  });

  test('is found in a compound view whose ORDER BY has no room for its columns', () => {
    const db = memory(`CREATE TABLE t(a, b);
      CREATE VIEW v AS SELECT a, b FROM t UNION SELECT a, b FROM t ORDER BY ${list(2000, () => '1')}`);
    expect(db.table('v').problem).toMatch(/too many terms in ORDER BY/);
  });

  test.each([
    'SELECT (%) FROM (SELECT a FROM t UNION ALL SELECT b FROM t)',
    'SELECT a FROM (SELECT a FROM t UNION SELECT 1) WHERE a = (%)',
    'SELECT a + a AS a FROM (%)',
  ])('is found where nesting multiplies: %s', (shape) => {
    let sql = 'SELECT a FROM t';
    for (let level = 0; level < 28; level++) sql = shape.replace('%', sql);
    const db = memory('CREATE TABLE t(a, b)', { compileTimeoutMs: 100 });
    expect(failure(() => db.describe(sql)).message).toMatch(/too complex/);
  });

  test('is found in a view with more aggregates than SQLite allows', () => {
    const sums = (from: number) => list(45, (index) => `sum(a + ${from + index})`);
    const db = memory(`CREATE TABLE t(a); CREATE VIEW v AS SELECT ${list(46, (n) => `max(${sums(45 * n)})`)} FROM t`);
    expect(db.table('v').problem).toMatch(/more than 2000 aggregate terms/);
  });
});

const often = <Value>(arbitrary: fc.Arbitrary<Value>, weight: number) => ({ arbitrary, weight });

/** Each % in a form is filled from `parts`, by the letter after it. */
function filled(forms: string[], parts: Record<string, fc.Arbitrary<string>>) {
  return fc.oneof(
    ...forms.map((form) =>
      fc
        .tuple(...form.split(/%(\w)/).map((piece, index) => (index % 2 ? parts[piece] : fc.constant(piece))))
        .map((pieces) => pieces.join('')),
    ),
  );
}

const { select: anySelect } = fc.letrec<Record<string, string>>((tie) => {
  const parts = { e: tie('expression'), f: tie('source'), s: tie('select'), t: tie('tail') };
  const nested = { maxDepth: 4, depthIdentifier: 'sql', depthSize: 'small' } as const;
  const leaves = ['a', 'b', 'c', 'x.a', 'x.b', 'x.c', '1', "'k'", '?', 'NULL', '9e9', '0x7fffffffff'];
  const usual = [
    ...['(%e = %e)', '(%e < %e)', '(%e AND %e)', '(%e OR %e)', '(%e + %e)', '(%e IS NULL)', '(%e LIKE %e)', '-(%e)'],
    ...[
      '(%e IN (%e, %e))',
      '(%e BETWEEN %e AND %e)',
      'CASE %e WHEN %e THEN %e END',
      'CAST(%e AS TEXT)',
      'nullif(%e, %e)',
    ],
    ...['count(*)', 'max(%e)', 'sum(DISTINCT %e)', '(%s)', 'EXISTS (%s)', '(%e IN (%s))', '(%e COLLATE nocase)'],
  ];
  const risky = [
    ...['(%e, %e)', '((%e, %e) = (%e, %e))', '(%e COLLATE gone)', 'group_concat(DISTINCT %e, %e)', 'n'],
    ...['sum(%e) OVER ()', 'count(*) FILTER (WHERE %e)', 'max(%e ORDER BY %e)', '0x1ffffffffffffffff'],
  ];
  return {
    expression: fc.oneof(
      nested,
      often(fc.constantFrom(...leaves), 12),
      often(filled(usual, parts), 16),
      often(filled(risky, parts), 1),
    ),
    source: fc.oneof(
      nested,
      often(fc.constantFrom('t', 't', 't', 'plain', 'totals'), 8),
      often(fc.constantFrom('u', 'keyed', 'indexed', 'part', 'computed', 'words', 'sorted'), 2),
      often(filled(['(SELECT %e AS a, %e AS b, %e AS c FROM %f AS x %t)'], parts), 4),
    ),
    tail: filled(
      ['', '', 'WHERE %e', 'WHERE %e', 'GROUP BY %e', 'GROUP BY b HAVING %e', 'ORDER BY %e', 'WHERE %e LIMIT 3'],
      parts,
    ),
    select: filled(
      [
        ...['SELECT %e AS n FROM %f AS x %t', 'SELECT DISTINCT %e FROM %f AS x %t', 'SELECT %e, %e FROM %f AS x %t'],
        ...['', 'LEFT', 'RIGHT'].map((kind) => `SELECT %e FROM %f AS x ${kind} JOIN %f AS y USING (a, b, c) %t`),
        ...['UNION', 'UNION ALL'].map((kind) => `SELECT %e FROM %f AS x ${kind} SELECT %e FROM %f AS x ORDER BY 1`),
      ],
      parts,
    ),
  };
});

test('generated queries fail in `describe` just when they fail in a full compile', { timeout: 0 }, () => {
  const db = openWithoutCollation();
  const numRuns = Number(process.env.SOUNDNESS_QUERIES ?? 6000);
  const tally = { accepted: 0, late: 0 };
  const property = fc.property(anySelect, (sql) => {
    const outcome = expectSameOutcome(db, sql);
    if (Array.isArray(outcome)) tally.accepted++;
    else if (/collation|misuse of aggregate:|sub-select|exactly one|hex/.test(outcome.message)) tally.late++;
  });
  fc.assert(property, { seed: Number(process.env.SOUNDNESS_SEED ?? 1), numRuns });
  if (process.env.SOUNDNESS_QUERIES) console.log(tally);
  expect(tally.accepted / numRuns).toBeGreaterThan(0.4);
  expect(tally.late / numRuns).toBeGreaterThan(0.05);
});

// Under the sanitizers, even expanding the chain comes near the time limit.
test.skipIf(process.env.SQLITE_ORIGIN_SANITIZED)('a chain of views that is too slow to flatten has its columns', () => {
  const views = list(700, (n) => `CREATE VIEW v${n + 1} AS SELECT a + 1 AS a, b FROM v${n} WHERE a > 0`, ';');
  const db = memory(`CREATE TABLE v0(a INTEGER, b TEXT); ${views}`);
  const { problem, columns } = db.table('v700');
  expect([problem, columns.map(({ nullable }) => nullable)]).toEqual([null, [false, true]]);
  expect(failure(() => db.columns('SELECT * FROM v700')).message).toMatch(/too complex/);
});
