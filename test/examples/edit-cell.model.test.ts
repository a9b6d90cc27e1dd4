// The model of the editor is a copy of every table: an edit changes the one cell of the row that was read, or nothing.
import { expect, test } from 'vitest';
import { editCell } from '../../examples/edit-cell.cjs';
import { beside, outcome, rolledBack, seededRuns } from './support';

// Each row has a `tag` that no other has had, by which the model knows it.
const TABLES = {
  plain: 'CREATE TABLE plain(tag, cell)',
  texts: 'CREATE TABLE texts(tag, cell TEXT COLLATE NOCASE UNIQUE ON CONFLICT REPLACE)',
  synced: 'CREATE TABLE synced(tag, cell)',
  unsynced: 'CREATE TABLE unsynced(tag, cell)',
  own5: 'CREATE VIRTUAL TABLE own5 USING fts5(tag, cell)',
  own4: 'CREATE VIRTUAL TABLE own4 USING fts4(tag, cell)',
};
const INDEXES = {
  external5: 'fts5(tag, cell, content=synced)',
  external4: 'fts4(tag, cell, content="synced")',
  abbreviated: "fts5(tag, cell, cont = 'unsynced')",
  contentless: "fts5(tag, cell, content='', contentless_delete=1)",
};
const rebuild = (index: string) => `INSERT INTO ${index}(${index}) VALUES ('rebuild');`;
const SCHEMA = `
  ${Object.values(TABLES).join(';')};
  ${Object.entries(INDEXES)
    .map(([name, module]) => `CREATE VIRTUAL TABLE ${name} USING ${module};`)
    .join('')}
  CREATE TRIGGER sync AFTER UPDATE ON synced BEGIN ${rebuild('external5')} ${rebuild('external4')} END;
  ${[...Object.keys(TABLES), 'contentless']
    .map((table) => `INSERT INTO ${table}(tag, cell) VALUES ('a', 'one'), ('b', 'two'), ('c', NULL);`)
    .join('')}
  ${['external5', 'external4', 'abbreviated'].map(rebuild).join('')}`;

const QUERIES = [
  (table) => `SELECT tag, cell, rowid FROM ${table}`,
  (table) => `SELECT * FROM (SELECT tag, cell, rowid AS k FROM ${table} ORDER BY 1 DESC LIMIT 2)`,
  (table) => `SELECT b.tag, b.cell, b.rowid, a.rowid, a.cell FROM ${table} a JOIN ${table} b ON b.rowid <> a.rowid`,
];
/** What is given, then what `quote` shows in a column with no type, and in a TEXT column. */
const VALUES = [
  ['one', "'one'", "'one'"],
  ["'; --", "'''; --'", "'''; --'"],
  [5, '5', "'5'"],
  [2.5, '2.5', "'2.5'"],
  [2n ** 62n + 1n, '4611686018427387905', "'4611686018427387905'"],
  [null, 'NULL', 'NULL'],
  [new Uint8Array([65]), "X'41'", "X'41'"],
  [new TextEncoder().encode(''), "X''", "X''"],
] as const;

test('an edit changes one cell of the row that was read, or nothing, and every index stays whole', () => {
  const updated = Object.fromEntries(Object.keys(TABLES).map((table) => [table, 0]));
  for (const choose of seededRuns(12, 400)) {
    const { driver, origin } = beside(SCHEMA);
    const read = (sql: string) => {
      const statement = driver.prepare(sql);
      statement.setReadBigInts(true);
      return statement.raw().all();
    };
    const cells = () =>
      Object.fromEntries(
        Object.keys(TABLES).flatMap((table) => read(`SELECT '${table}.' || tag, quote(cell) FROM main.${table}`)),
      );
    const indexed = () => read("SELECT rowid FROM contentless('one OR two')");

    for (let step = 0; step < 40; step++) {
      const table = choose.pick([...Object.keys(TABLES), ...Object.keys(INDEXES)]);
      const isShadowed = table === 'plain' && choose.percent(20);
      if (isShadowed) driver.exec('CREATE TEMP TABLE plain AS SELECT * FROM main.plain');
      const sql = choose.pick(QUERIES)(table);
      const asRead = choose.pick(read(sql));
      const row = choose.percent(50) ? asRead : asRead.with(2, Number(asRead[2]));
      const [value, untyped, asText] = choose.pick(VALUES);

      const isStale = /^(plain|texts|own.)$/.test(table) && choose.percent(30);
      if (isStale) {
        const [cell] = read(`SELECT quote(cell) FROM ${table} WHERE rowid = ${row[2]}`)[0];
        const reused = `DELETE FROM ${table} WHERE rowid = ${row[2]};
          INSERT INTO ${table}(rowid, tag, cell) VALUES (${row[2]}, 'new${step}', ${cell})`;
        driver.exec(choose.pick([reused, `UPDATE ${table} SET cell = 'other${step}' WHERE rowid = ${row[2]}`]));
      }

      const [before, indexedBefore] = [cells(), indexed()];
      const title = `${sql}, row ${row}, value ${untyped}, stale ${isStale}, shadowed ${isShadowed}`;
      const edit = () => {
        const { result, error } = outcome(() => editCell(origin, driver, { sql, row, column: 1, value }));
        if (error) expect(error, title).toMatch(/UNIQUE/);
        const change = result?.updated && { [`${table}.${row[0]}`]: table === 'texts' ? asText : untyped };
        expect(cells(), title).toEqual({ ...before, ...change });
        if (isStale || isShadowed) expect(change, title).toBeFalsy();
        else if (table in TABLES && table !== 'unsynced') expect(result?.refusal, title).toBeUndefined();
        if (change) updated[table]++;
        for (const index of ['own5', 'external5', 'abbreviated']) {
          driver.exec(`INSERT INTO ${index}(${index}, rank) VALUES ('integrity-check', 1)`);
        }
        expect(read('PRAGMA integrity_check'), title).toEqual([['ok']]);
        expect(indexed(), title).toEqual(indexedBefore);
      };
      if (choose.percent(20)) {
        rolledBack(driver, edit);
        expect(cells(), title).toEqual(before);
      } else edit();
      if (isShadowed) driver.exec('DROP TABLE temp.plain');
    }
  }
  for (const table of ['plain', 'texts', 'synced', 'own5', 'own4']) expect(updated[table], table).toBeGreaterThan(10);
}, 120_000);
