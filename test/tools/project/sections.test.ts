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
  `${UP};\n-- Down: drop the table\n${DOWN}`,
  `${UP};\n-- down\nALTER TABLE t RENAME TO u;`,
  `${UP};\n-- Down\nALTER TABLE t RENAME COLUMN a TO b;`,
  `${UP};\n-- Down\nCREATE TABLE u(a);`,
  `-- // t\n-- @DELIMITER $\n${UP}$\nCREATE TRIGGER g DELETE ON t BEGIN\nSELECT '$\n';\nEND $ -- done\n-- @DELIMITER ;\nSELECT 1;\n-- //@UNDO\n${DOWN}`,
  `-- //@delimiter //\n${UP}\n//\nSELECT 1//`,
  `-- +goose Up\n-- +goose ENVSUB ON\n${UP}; -- $NOTE\nSELECT '{}' ->> '$.a';\n-- +goose ENVSUB OFF\nSELECT '$A';`,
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
  `${UP}; CREATE TABLE old(a);\n-- down to one table now\nDROP TABLE old;`,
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
  ['1.sql', `-- Up\n${UP};\n-- down to one table now\nDROP TABLE old;`, /may undo/],
  ['1.sql', `-- Up\n${UP};\n-- down to one table now\n${DOWN}`, /may undo/],
  ['1.sql', `${UP};\n-- down: to one table\nDROP TABLE old;`, /may undo/],
  ['1.sql', `-- Migration number: 0001\n${UP};\n-- Down\n${DOWN}`, /may undo/],
  ['1.sql', '-- +goose Up\n-- +goose ENVSUB ON\nCREATE TABLE "$NAME"(a)', /\$NAME is a placeholder, which goose/],
  ['1.sql', '-- // t\nCREATE TABLE ${other}(a)', /placeholder, which MyBatis/],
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

test("MyBatis's own first migration makes its history table", () => {
  const sql = `-- // Create Changelog\nCREATE TABLE \${changelog} (ID NUMERIC(20,0), APPLIED_AT, DESCRIPTION);
    ALTER TABLE \${changelog}\nADD CONSTRAINT PK_\${changelog}\nPRIMARY KEY (id);\n-- //@UNDO\nDROP TABLE \${changelog};`;
  expect(tablesOf(built(sql))).toEqual(['CHANGELOG']);
});

test.each(['${ADMIN}', '$ADMIN', '${ADMIN:-root}', '$$'])("goose's %s in a string is never stored", (variable) => {
  const folder = tempFolder({
    '1.sql': `-- +goose Up\n-- +goose ENVSUB ON\n${UP};\nINSERT INTO t VALUES ('${variable}');`,
  });
  expect(failure(() => migrate(memory(), folder, { dryRun: true }))).toMatchObject({
    code: 'MIGRATION_INVALID',
    message: expect.stringContaining(`1.sql:4:24: goose would replace ${variable} `),
  });
  const warnings = [];
  openSource(folder, { onWarning: (text) => warnings.push(text) }).close();
  expect(warnings).toEqual([expect.stringContaining(`${variable}, a goose placeholder`)]);
});

test('an error after a cut is placed in the file as it is written', () => {
  const folder = tempFolder({ '1.sql': '-- +migrate Down\nDROP TABLE t;\n-- +migrate Up\nSELECT nope' });
  expect(failure(() => openSource(folder)).message).toMatch(/1\.sql:4:8: no such column/);
});
