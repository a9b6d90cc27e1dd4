import { DatabaseSync } from '@photostructure/sqlite';
import { fromSchema, open, SqliteError } from 'sqlite-origin';
import { expect, onTestFinished } from 'vitest';
import { fixture, tempPath } from './files';

export const LEAGUE = fixture('describe.txt')
  .split('\n----\n')[0]
  .replace(/^#.*\n/gm, '');

export function closedAfterTest<Db extends { close(): void }>(db: Db): Db {
  onTestFinished(() => db.close());
  return db;
}

export const memory = (sql = '', options?) => closedAfterTest(fromSchema(sql, options));
export const opened = (source, options?) => closedAfterTest(open(source, options));

/** An independent copy of SQLite in the same process. */
export function otherDriver(path = ':memory:', options = {}) {
  const driver = new DatabaseSync(path, options);
  onTestFinished(() => {
    if (driver.isOpen) driver.close();
  });
  return driver;
}

/** A closed database file, written by the other driver. */
export function databaseFile(sql: string, name?: string): string {
  const path = tempPath(name);
  const driver = new DatabaseSync(path);
  driver.exec(sql);
  driver.close();
  return path;
}

export function failure(action: () => unknown): SqliteError {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(SqliteError);
  return thrown as SqliteError;
}

export const namesOf = (described: { columns: readonly { name: string }[] }) =>
  described.columns.map(({ name }) => name);

export function expectPlainAndFrozen(record: unknown): void {
  expect(JSON.parse(JSON.stringify(record))).toStrictEqual(record);
  expect(structuredClone(record)).toEqual(record);
  const isFrozen = (part) =>
    typeof part !== 'object' || part === null || (Object.isFrozen(part) && Object.values(part).every(isFrozen));
  expect(isFrozen(record)).toBe(true);
}
