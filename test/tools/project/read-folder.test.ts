// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are Flyway's placeholders
import fs from 'node:fs';
import { migrate } from 'sqlite-origin/migrate';
import { readScripts } from 'sqlite-origin/project';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure, memory } from '../../support/databases';
import { tempFolder } from '../../support/files';

const filesNamed = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, `SELECT '${name}';`]));
const journal = (...tags: string[]) => ({
  'meta/_journal.json': JSON.stringify({ entries: tags.map((tag) => ({ tag })) }),
});

function read(files: Record<string, string>) {
  const warnings: string[] = [];
  const scripts = readScripts(tempFolder(files), { onWarning: (text) => warnings.push(text) });
  return { order: scripts.map(({ name }) => name).join(' '), warnings };
}

test.each([
  ['golang-migrate', '2_a.up.sql 10_b.up.sql', filesNamed('2_a.down.sql 10_b.down.sql')],
  ['db-migrate', '1-a-up.sql', filesNamed('1-a-down.sql')],
  ['Postgrator', '1.do.a.sql', filesNamed('1.undo.a.sql')],
  ['Postgrator, with two descriptions', '1.do.create-a.sql 2.do.sql', filesNamed('1.undo.drop-a.sql 2.undo.b.sql')],
  ["names like Flyway's", 'v1__a.sql v2__b.sql', {}],
  ['yoyo', '2_b.sql 1_a.sql 3_c.sql', { '1_a.sql': '-- depends: 2_b\nSELECT 1', ...filesNamed('1_a.rollback.sql') }],
  ['Flyway', 'V1__a.sql V1.0.5__b.sql V1_1__c.sql V2__d.sql V10__e.sql', filesNamed('U2__d.sql afterClean.sql')],
  ['Prisma', '10_b/migration.sql 9_a/migration.sql', { 'migration_lock.toml': '', ...filesNamed('9_a/down.sql') }],
  [
    'diesel',
    '00000000000000_a/up.sql 20240101000000_b/up.sql 2024-02-01-000000_c/up.sql',
    filesNamed('00000000000000_a/down.sql'),
  ],
  ['Flyway, with no description', 'V1__a.sql V2.sql V3__c.sql', {}],
  ['upgrades', '1_upgrade.sql', filesNamed('1_downgrade.sql')],
  ['names that only hint at undoing', '1_a.sql 1_thumbsDown.sql 2_from_mysql.sql', {}],
  ['files that share a version', 'V1__a.sql V1__b.sql', {}],
  ['numbered folders', '9_a/up.sql 10_b/up.sql', {}],
  ['Drizzle', '0001_b.sql 0000_a.sql', journal('0001_b', '0000_a')],
  ['plain files', '1_a.sql 2_rollback.sql 3_thumbs_down.sql', filesNamed('seeds/1_rows.sql .hidden.sql README.md')],
])('a folder for %s is read in the order %s, also by migrate', (_, order, others) => {
  const files = { ...filesNamed(order), ...others };
  expect(read(files)).toEqual({ order, warnings: [] });
  expect(migrate(memory(), tempFolder(files)).applied.join(' ')).toBe(order);
});

test.each([
  ['beforeMigrate.sql V1__a.sql R__a_b.sql R__aa.sql afterMigrate.sql', {}],
  ['1_a.sql post-apply.sql', filesNamed('1_a.rollback.sql')],
  ['bootstrap.sql 1_a.sql', { '1_a.sql': 'SELECT 1;\n-- //@UNDO\n' }],
])('a source runs %s, which migrate refuses', (order, others) => {
  const files = { ...filesNamed(order), ...others };
  expect(read(files).order).toBe(order);
  expect(failure(() => migrate(memory(), tempFolder(files))).message).toContain('is a repeatable file or a hook');
});

test.each([
  ['1_a.up.sql', 'schema.sql', {}],
  ['1_a.sql', 'reset.sql', { '1_a.sql': '-- +goose Up\nSELECT 1;' }],
  ['1_a/migration.sql', 'seed.sql', { 'migration_lock.toml': '' }],
  ['V1__a.sql', 'v2__b.sql', {}],
  ['V1__a.sql', 'b2__b.sql', {}],
  ['V1__a.sql', 'r__b.sql', {}],
  ['1_a.sqlite3.up.sql', '1_a.postgres.up.sql', {}],
])('%s runs and %s does not, with a warning', (order, bystander, others) => {
  const files = { ...filesNamed(`${order} ${bystander}`), ...others };
  const warnings = [expect.stringContaining(`${bystander} is not run`)];
  expect(read(files)).toEqual({ order, warnings });
  expect(migrate(memory(), tempFolder(files))).toMatchObject({ applied: [order], warnings });
});

test('a file that is named for another database goes on running where the history has had one', () => {
  const [db, first] = [memory(), filesNamed('1_mysql.sql')];
  migrate(db, tempFolder(first));
  const later = filesNamed('1_sqlite.sql 2_mysql.sql 2_sqlite.sql');
  expect(migrate(db, tempFolder({ ...first, ...later })).applied).toEqual(Object.keys(later));
});

test("a history that has a file without Flyway's capital goes on running such files", () => {
  const [db, first] = [memory(), filesNamed('v1__a.sql')];
  migrate(db, tempFolder(first));
  const later = filesNamed('V2__b.sql v3__c.sql');
  expect(migrate(db, tempFolder({ ...first, ...later }))).toEqual({ adopted: [], applied: Object.keys(later) });
});

test("Flyway's subfolders are searched", () => {
  expect(read(filesNamed('b/V1__a.sql V2__b.sql a/x/V3__c.sql')).order).toBe('V1__a.sql V2__b.sql V3__c.sql');
  expect(read(filesNamed('b/V1__a.sql a/V2__c.sql')).order).toBe('V1__a.sql V2__c.sql');
});

test("a file of one page's size is read where only `fs` can see it, as in Electron's app.asar", () => {
  const folder = tempFolder({ '1.sql': 'CREATE TABLE t(a);'.padEnd(512) });
  onTestFinished(() => vi.restoreAllMocks());
  for (const name of ['statSync', 'readFileSync'] as const) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((path, ...rest) => real(String(path).replace('/app.asar', ''), ...rest));
  }
  expect(migrate(memory(), [`${folder}/app.asar/1.sql`]).applied).toEqual(['1.sql']);
});

test('a script that clears the way for the schema runs before it', () => {
  expect(read({ 'drop.sql': 'DROP TABLE IF EXISTS t', 'schema.sql': 'CREATE TABLE t(a)' }).order).toBe(
    'drop.sql schema.sql',
  );
});

test.each([
  [{ ...filesNamed('0_a.sql 1_b.sql'), ...journal('0_a') }, /1_b\.sql is not run, as Drizzle's/],
  [{ ...filesNamed('1_a.sql'), '2_rows.go': 'UPDATE t' }, /2_rows\.go is not run/],
  [{ ...filesNamed('1_a.sql'), '1_after.go': 'DROP TABLE t' }, /1_after\.go is not run.* the schema may be wrong/],
  [{ ...filesNamed('1_a.sql'), '2_b.js': "knex.schema.dropTable('t')" }, /2_b\.js is not run.* may be wrong/],
  [{ '1_a.sql': '-- migrate:up', '10_b.sql': '-- migrate:up' }, /1_a\.sql is run before 10_b\.sql, but dbmate sorts/],
  [filesNamed('2_a.sql 2_a.rollback.sql 10_b.sql'), /2_a\.sql is run before 10_b\.sql, but yoyo sorts/],
  [{ '2_a.sql': '-- depends:\nSELECT 1', '10_b.sql': 'SELECT 1' }, /2_a\.sql is run before 10_b\.sql, but yoyo sorts/],
  [filesNamed('V1__a.sql v2.sql'), /v2\.sql is not run, as Flyway's prefix/],
  [filesNamed('1_a/up.sql 1_a/rows.sql'), /rows\.sql is not run/],
  [filesNamed('LATEST.sql 0.1/00__a.sql'), /00__a\.sql is not run/],
  [{ 'V1__a.sql': "SELECT '${user}'" }, /a string holds \$\{user\}, a Flyway placeholder/],
])('%j is read with a warning', (files, warning) => {
  expect(read(files).warnings).toEqual([expect.stringMatching(warning)]);
});

test('a program that only undoes a migration is not missed', () => {
  expect(read({ ...filesNamed('1.do.sql'), '1.undo.js': 'DROP TABLE t' }).warnings).toEqual([]);
});

test.each([
  [filesNamed('1_a.sql 2_b/up.sql'), /2_b.up\.sql has a folder of its own, but 1_a\.sql has none/],
  [filesNamed('1_a.sql 2_b/change.sql'), /mix of layouts/],
  [filesNamed('1_a/up.sql 2_b/migration.sql'), /different tools/],
  [filesNamed('1_a/up.sql 2_b/change.sql'), /change\.sql would be skipped/],
  [filesNamed('sqlite/1_a.sql mysql/1_a.sql'), /Choose the folder .*mysql, .*sqlite/],
  [filesNamed('V1__a.sql 2_b.sql'), /2_b\.sql is not named for Flyway/],
  [filesNamed('V1__a.sql U2__b.sql'), /undoes no V file/],
  [filesNamed('sqlite/V1__a.sql mysql/V1.0__a.sql'), /the same version/],
  [filesNamed('migrations/1_a/migration.sql migrations/2_b/migration.sql'), /Choose the folder [^,]*migrations$/],
  [filesNamed('1_a/migration.sql 2_b.sql migration_lock.toml'), /mix of layouts/],
  ...['01_a_downgrade.sql', '01_aDown.sql', 'U1__a.sql', 'rollback_1.sql'].map((name) => [
    { '01_a.sql': 'CREATE TABLE t(a)', [name]: 'DROP TABLE t' },
    new RegExp(`${name} would run too`),
  ]),
  [filesNamed('1_a.sql 1_a_undo.sql'), /1_a_undo\.sql would run too/],
  [{ 'create.sql': 'CREATE TABLE t(a)', 'drop.sql': 'DROP TABLE t' }, /drop\.sql would run too/],
  [{ '1.sql': '-- depends: 2\nSELECT 1', '2.sql': '-- depends: 1\nSELECT 2' }, /depend on each other/],
  [{ ...filesNamed('0_a.sql'), ...journal('0_a', '1_b') }, /1_b\.sql is listed in .* but missing/],
  [{ ...filesNamed('0_a.sql'), 'meta/_journal.json': '<<<<<<< HEAD' }, /not valid JSON/],
  [
    { ...filesNamed('1_a.sql'), '2_b.py': 'step("ALTER TABLE t ADD b")' },
    /2_b\.py changes the schema, but is a program/,
  ],
])('%j is refused', (files, message) => {
  const refusal = { message: expect.stringMatching(message) };
  expect(failure(() => read(files))).toMatchObject({ ...refusal, code: 'PROJECT_AMBIGUOUS' });
  expect(failure(() => migrate(memory(), tempFolder(files)))).toMatchObject({ ...refusal, code: 'MIGRATION_INVALID' });
});
