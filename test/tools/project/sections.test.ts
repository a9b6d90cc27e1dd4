// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are Flyway's placeholders
import { migrate } from 'sqlite-origin/migrate';
import { openSource } from 'sqlite-origin/project';
import { expect, test } from 'vitest';
import { closedAfterTest, failure, memory } from '../../support/databases';
import { tempFolder } from '../../support/files';

const UP = 'CREATE TABLE t(a)';
const DOWN = 'DROP TABLE t;';

/** As a source, which must agree with `migrate`. */
function built(sql: string, name = '1.sql') {
  const folder = tempFolder({ [name]: sql });
  const [source, migrated] = [closedAfterTest(openSource(folder)), memory()];
  migrate(migrated, folder);
  expect(migrated.schema().tables.filter(({ name }) => name !== 'schema_migrations')).toEqual(source.schema().tables);
  return source;
}

const tablesOf = (db) => db.schema().tables.map(({ name }) => name);

test.each([
  `-- migrate:up transaction:false\n${UP};\n-- migrate:down\n${DOWN}`,
  `${UP};\n  -- migrate:down\n${DOWN}`,
  `-- +goose NO TRANSACTION\n--+goose up\n${UP};\n-- +goose DOWN\n${DOWN}`,
  `-- +goose Up\n-- +goose StatementBegin\n${UP}\n-- +goose StatementEnd\nSELECT 1;\n-- +goose Down\nit's not SQL`,
  `-- +migrate Down\n${DOWN}\n-- +migrate Up notransaction\n${UP};`,
  `-- +micrate Up\n${UP};\n-- +micrate Down\n${DOWN}`,
  `-------\n-- Up\n-------\n${UP}\n-------\n-- Down\n-------\n${DOWN}`,
  `${UP};\n-- Down:\n${DOWN}`,
  `-- Up Migration\n${UP};\n-- Down Migration\nCREATE TABLE u(a);`,
  `# The user's schema\n\n# --- !Ups\n# a note\n${UP};\n\n# --- !Downs\n${DOWN}`,
  `${UP};\n-- !Downs\n${DOWN}`,
  `-- // create t\n${UP};\n-- //@UNDO\n${DOWN}`,
  `${UP};\n---- create above / drop below ----\n${DOWN}`,
  `${UP}\n--> statement-breakpoint\nSELECT 1;--> statement-breakpoint\nSELECT 2`,
  `-- migrate:up\r\n${UP};\r\n-- migrate:down\r\n${DOWN}`,
])('only the up section of %j runs', (sql) => {
  expect(tablesOf(built(sql))).toEqual(['t']);
});

test.each([
  `${UP}; INSERT INTO t VALUES ('\n-- migrate:down\n-- down\n');`,
  `${UP}; /* an example:\n-- +goose Down\n*/`,
  'CREATE TABLE t(\n-- up\nup,\n-- down\ndown);',
  `${UP}; CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1;\n-- undo\nDELETE FROM t; END;`,
  `${UP}; -- down`,
  `-- thumbs up\n${UP};\n-- thumbs down`,
  `${UP};\n-- Revert migration 12\nDROP INDEX IF EXISTS old;`,
  `${UP};\n-- Undo: keep what is needed for it`,
  `-- Revert: not needed after all\nDROP TABLE IF EXISTS old; ${UP};`,
  `${UP};\n-- down votes are kept apart`,
  `-- Rollback:\n--   DROP TABLE t;\n${UP};`,
  `--liquibase formatted sql\n--changeset a:1\n${UP};\n--rollback\n--changeset a:2`,
])('all of %j runs', (sql) => {
  expect(tablesOf(built(`${sql}\nCREATE TABLE u(a);`))).toEqual(['t', 'u']);
});

test('a heading with no statement after it is only a comment', () => {
  expect(tablesOf(built(`${UP};\n-- ROLLBACK\n-- ${DOWN}`))).toEqual(['t']);
});

test("Play's doubled semicolon is one", () => {
  const sql = `-- !Ups\n${UP};\nCREATE TRIGGER g AFTER DELETE ON t BEGIN SELECT 1;; END;\nINSERT INTO t VALUES (';;');`;
  expect(built(sql).query('SELECT a FROM t').rows).toEqual([[';']]);
});

test.each([
  ...['--- Down', '--down', '  -- Down', '-- undo', '-- ==== ROLLBACK ====', '/* DOWN */', '-- Revert changes'].map(
    (comment) => ['1.sql', `${UP};\n${comment}\n${DOWN}`, /1\.sql:2:\d: the statements .* may undo .*\.down\.sql/],
  ),
  ['1.sql', `${UP};\n-- Rollback\n-- drop it; all of it\n${DOWN}`, /may undo/],
  ['1.sql', `${UP};\n-- Rollback: drop the table\n${DOWN}`, /may undo/],
  ['1.sql', `-- +mig Up\n${UP};\n-- +mig Down\n${DOWN}`, /may undo/],
  ['1.sql', `-- Current sql file was generated after introspecting the database\n/*\n${UP};\n*/`, /uncomment them/],
  ['1.sql', `${UP};\n-- down\nCREATE TABLE u(a)`, /may undo/],
  ['1.sql', `-- Up\n${UP};\n-- Down votes\nCREATE TABLE u(a)`, /may undo/],
  ['1.up.sql', `${UP};\n-- Down\n${DOWN}`, /may undo/],
  ['1.sql', `-- +goose Up\n${UP};\n-- migrate:down\n${DOWN}`, /dbmate's, but the first is goose's/],
  ['1.sql', `${UP}; -- migrate:down\n${DOWN}`, /a line of its own/],
  ['1.sql', `${UP};\n-- +goose Up\nSELECT 1;`, /SQL before this marker/],
  ['V1__a.sql', 'CREATE TABLE app_${name}(a)', /:1:18: \$\{name\} is a placeholder, which Flyway fills in/],
  ['V1__a.sql', 'CREATE TABLE "${name}"(a)', /placeholder/],
  ['1.sql', 'CREATE TABLE {{ .prefix }}t(a)', /\{\{ \.prefix \}\} is a placeholder/],
])('%s with %j is refused', (name, sql, message) => {
  const folder = tempFolder({ [name]: sql });
  const refusal = { message: expect.stringMatching(message) };
  expect(failure(() => openSource(folder))).toMatchObject({ ...refusal, code: 'PROJECT_AMBIGUOUS', files: [name] });
  expect(failure(() => migrate(memory(), folder))).toMatchObject({ ...refusal, code: 'MIGRATION_INVALID' });
});

test('an error after a cut is placed in the file as it is written', () => {
  const folder = tempFolder({ '1.sql': '-- +migrate Down\nDROP TABLE t;\n-- +migrate Up\nSELECT nope' });
  expect(failure(() => openSource(folder)).message).toMatch(/1\.sql:4:8: no such column/);
});
