import { createHash } from 'node:crypto';
import { migrate } from 'sqlite-origin/migrate';
import { expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { fixture, tempFolder } from '../../support/files';
import { historyOf, refusal } from './support';

/** The history that the first release leaves: it ran each file at the top of the folder whole, in natural order. */
function recorded(files: Record<string, string>, names: string[]) {
  const db = memory(`${fixture('history-format-1.sql')}; DELETE FROM schema_migrations`);
  for (const name of names) {
    const checksum = createHash('sha256').update(files[name]).digest('hex');
    db.query("INSERT INTO schema_migrations VALUES (?, ?, '2026-01-01T00:00:00.000Z')", [name, checksum]);
  }
  return db;
}

const NEW = 'CREATE TABLE added(a)';

test.each([
  ['a down section that was run', { '1.sql': 'SELECT 1;\n-- !Downs\nSELECT 2;' }, '2.sql', {}],
  ['a comment that is now refused', { '1.sql': 'SELECT 1;\n-- undo\nSELECT 2;' }, '2.sql', {}],
  ['an undo file that was run', { 'U1__a.sql': 'SELECT 1', 'V1__a.sql': 'SELECT 2' }, 'V2__b.sql', {}],
  ['a repeatable file that was run', { 'R__1_a.sql': 'SELECT 1', 'V2__a.sql': 'SELECT 2' }, 'V3__b.sql', {}],
  ['a lone rollback file', { '1_a.rollback.sql': 'SELECT 1' }, '2_b.sql', {}],
  ['a mix of names', { '1_a.sql': 'SELECT 1', 'V2__a.sql': 'SELECT 2' }, 'V3__b.sql', {}],
  ["an order that is not Flyway's", { 'V1_1__a.sql': 'SELECT 1' }, 'V1.0.5__b.sql', {}],
  ['an archive that was not read', { 'V2__a.sql': 'SELECT 1' }, 'V3__b.sql', { 'archive/V1__a.sql': 'SELECT nope' }],
  ['a journal that was not read', { '1_a.sql': 'SELECT 1' }, '2_b.sql', { 'meta/_journal.json': '{"entries":[]}' }],
  ['a program that was not run', { '1_a.sql': 'SELECT 1' }, '3_b.sql', { '2_a.go': 'CREATE TABLE t' }],
])('a history with %s goes on', (_, applied, name, others) => {
  const db = recorded(applied, Object.keys(applied));
  const folder = tempFolder({ ...applied, ...others, [name]: NEW });
  expect(migrate(db, folder).applied).toEqual([name]);
  expect(migrate(db, folder).applied).toEqual([]);
  expect(historyOf(db)).toEqual([...Object.keys(applied), name]);
});

test('the checksum is of the whole file, with its down section', () => {
  const sql = `-- migrate:up\n${NEW};\n-- migrate:down\nDROP TABLE added;\n`;
  const db = memory();
  migrate(db, [{ name: '1.sql', sql }]);
  expect(db.query('SELECT checksum FROM schema_migrations').rows).toEqual([
    [createHash('sha256').update(sql).digest('hex')],
  ]);
  expect(refusal(db, [{ name: '1.sql', sql: `${sql}-- note` }]).code).toBe('MIGRATION_EDITED');
});

test('a Flyway baseline is for a new database only', () => {
  const files = { 'V1__a.sql': 'CREATE TABLE a(x)', 'V2__b.sql': 'CREATE TABLE b(x)', 'V3__c.sql': NEW };
  const folder = tempFolder({ ...files, 'B2__all.sql': 'CREATE TABLE a(x); CREATE TABLE b(x)' });
  const fresh = memory();
  expect(migrate(fresh, folder).applied).toEqual(['B2__all.sql', 'V3__c.sql']);
  expect(migrate(fresh, folder).applied).toEqual([]);
  expect(migrate(recorded(files, ['V1__a.sql']), folder).applied).toEqual(['V2__b.sql', 'V3__c.sql']);
});
