import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fromSchema, open } from 'sqlite-origin';
import { describe, expect, test } from 'vitest';
import { databaseFile, failure, LEAGUE, memory, opened } from './support/databases';
import { tempFolder, tempPath } from './support/files';
import { runScript } from './support/processes';

const ODD_NAME = 'größe 📏 100%25 #1.db';

test('a path, a URL and an image all open, read-only by default', () => {
  const path = databaseFile(`PRAGMA journal_mode = WAL; ${LEAGUE}`, ODD_NAME);
  for (const source of [readFileSync(path), path, pathToFileURL(path)]) {
    const db = opened(source);
    expect(db.hasTable('team')).toBe(true);
    expect(failure(() => db.exec('DELETE FROM team')).code).toBe('SQLITE_READONLY');
  }
});

test('an image is copied', () => {
  const image = readFileSync(databaseFile(LEAGUE));
  const before = Buffer.from(image);
  const db = opened(image, { write: true });
  db.exec('CREATE TABLE big AS SELECT zeroblob(100000)');
  expect(image).toEqual(before);
  image.fill(0);
  expect(db.query('SELECT count(*) FROM big').rows).toEqual([[1]]);
});

test('create makes a file, in which foreign keys are enforced', () => {
  const db = opened(tempPath(ODD_NAME), { create: true });
  db.exec(LEAGUE);
  const error = failure(() => db.exec("INSERT INTO player(name, goals, height, team_id) VALUES ('a', 0, 1, 9)"));
  expect(error.code).toBe('SQLITE_CONSTRAINT_FOREIGNKEY');
});

test('attach takes any name and path, with the access of the main file', () => {
  const other = databaseFile('CREATE TABLE t(a)', ODD_NAME);
  const main = databaseFile(LEAGUE);
  const name = 'x"; DROP TABLE team; --';
  expect(opened(main, { attach: { [name]: other } }).databases()).toEqual([
    { name: 'main', file: main, readOnly: true },
    { name, file: other, readOnly: true },
  ]);
  expect(opened(main, { write: true, attach: { other } }).query('INSERT INTO t VALUES (1)').changes).toBe(1);
  expect(failure(() => memory('', { attach: { other } }).exec('DELETE FROM t')).code).toBe('SQLITE_READONLY');
});

describe('a file that cannot be opened is named, and left as it was', () => {
  const withBytes = (change: (bytes: Buffer) => Uint8Array) => () => {
    const path = databaseFile(LEAGUE);
    writeFileSync(path, change(readFileSync(path)));
    return path;
  };
  test.each([
    ['missing', () => tempPath(), 'SQLITE_CANTOPEN', 'no such file'],
    ['a folder', () => tempFolder(), 'SQLITE_CANTOPEN', 'it is a folder'],
    ['text', withBytes(() => Buffer.from(LEAGUE)), 'SQLITE_NOTADB', 'not a database'],
    ['one byte', withBytes(() => Buffer.from('x')), 'SQLITE_NOTADB', 'not a database'],
    ['cut short', withBytes((bytes) => bytes.subarray(0, 5000)), 'SQLITE_CORRUPT', 'malformed'],
    ['overwritten', withBytes((bytes) => bytes.fill(0xff, 100, 4096)), 'SQLITE_CORRUPT', 'malformed'],
  ])('%s', (_, make, code, reason) => {
    const path = make();
    const contents = () => (code === 'SQLITE_CANTOPEN' ? existsSync(path) : readFileSync(path));
    const before = contents();
    const main = databaseFile(LEAGUE);
    for (const attempt of [
      () => open(path),
      () => open(path, { write: true }),
      () => open(main, { write: true, attach: { path } }),
    ]) {
      const error = failure(attempt);
      expect(error.code).toBe(code);
      expect(error.message).toContain(path);
      expect(error.message).toContain(reason);
    }
    expect(contents()).toEqual(before);
  });
});

test('bytes that are no database are refused', () => {
  expect(failure(() => open(Buffer.from(LEAGUE))).message).toBe(
    'cannot open the database image: file is not a database',
  );
});

describe('fromSchema', () => {
  test('runs its scripts in order, and says which one failed', () => {
    expect(memory(['CREATE TABLE t(a)', 'ALTER TABLE t ADD b'] as never).hasColumn('t', 'b')).toBe(true);
    const sql = 'CREATE TABLE u(a);\nDROP TABLE nope';
    expect(failure(() => fromSchema(['CREATE TABLE t(a)', sql]))).toMatchObject({ sql, offset: sql.indexOf('nope') });
  });

  test.each([
    "ATTACH 'PATH' AS other; CREATE TABLE other.t(a)",
    "ATTACH 'file:PATH?vfs=unix' AS other",
    "ATTACH 'PATH' || '' AS other",
    "VACUUM INTO 'PATH'",
    "VACUUM INTO (SELECT 'PATH')",
    "PRAGMA temp_store_directory = 'FOLDER'",
  ])('touches no file for %s, then or later', (template) => {
    const path = tempPath();
    const sql = template.replace('PATH', path).replace('FOLDER', dirname(path));
    expect(failure(() => fromSchema(sql)).message).toContain('touches no file');
    expect(failure(() => memory().exec(sql)).message).toContain('touches no file');
    expect(readdirSync(dirname(path))).toEqual([]);
  });

  test('keeps even its temporary tables in memory', () => {
    const db = memory("PRAGMA temp_store = FILE; ATTACH '' AS scratch; CREATE TABLE t(a); VACUUM");
    expect(db.query('PRAGMA temp_store').rows).toEqual([[2]]);
  });

  test("reads the output of the sqlite3 shell's .schema", () => {
    const db = memory(`CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT);
      CREATE TABLE sqlite_sequence(name,seq);
      CREATE VIRTUAL TABLE doc USING fts5(body);
      CREATE TABLE IF NOT EXISTS 'doc_data'(id INTEGER PRIMARY KEY, block BLOB);
      CREATE TABLE sqlite_stat1(tbl,idx,stat); CREATE TABLE last(a)`);
    expect(db.schema().tables.map(({ name }) => name)).toEqual(['doc', 'last', 't']);
    expect(failure(() => fromSchema('CREATE TABLE sqlite_mine(a)')).message).toContain('reserved');
  });
});

test('a path that looks like a URI is a path', () => {
  expect(failure(() => open(`file:${join(tempFolder(), 'a.db')}?mode=rwc`)).message).toContain('no such file');
});

test.skipIf(process.platform === 'win32')('.. after a link is resolved as the system does', () => {
  const path = databaseFile(LEAGUE);
  const elsewhere = tempFolder();
  mkdirSync(join(dirname(path), 'sub'));
  symlinkSync(join(dirname(path), 'sub'), join(elsewhere, 'link'));
  expect(opened(`${elsewhere}/link/../test.db`).databases()[0].file).toBe(path);
});

test.skipIf(process.platform === 'win32')('a file opens though standard input is closed', () => {
  const script = `const { open } = require('sqlite-origin'); require('fs').closeSync(0);
    console.log(open(${JSON.stringify(databaseFile(LEAGUE))}).hasTable('team'))`;
  expect(runScript(script).stdout).toBe('true');
});
