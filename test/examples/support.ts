import { enhance } from '@photostructure/sqlite';
import fc from 'fast-check';
import { Choices, numbers } from '../soundness/choices';
import { databaseFile, opened, otherDriver } from '../support/databases';

/** A driver with better-sqlite3's `transaction()` and `raw()`. */
export function connect(path: string) {
  const driver = enhance(otherDriver(path));
  driver.exec('PRAGMA synchronous = OFF');
  return driver;
}

export function beside(schema: string) {
  const path = databaseFile(`PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL; BEGIN; ${schema}; COMMIT`);
  return { path, driver: connect(path), origin: opened(path) };
}

/** The same runs of choices every time. */
export const seededRuns = (numRuns: number, length: number) =>
  fc.sample(numbers(length), { seed: 1, numRuns }).map((each) => new Choices(each));

/** What a call gives, or the message that it throws. */
export function outcome(call: () => unknown) {
  try {
    return { result: call() };
  } catch (error) {
    return { error: (error as Error).message };
  }
}

/** Runs `body` in `driver.transaction()`, which then throws and rolls back. */
export function rolledBack(driver, body: () => void) {
  const undo = new Error('undo');
  try {
    driver.transaction(() => {
      body();
      throw undo;
    })();
  } catch (error) {
    if (error !== undo) throw error;
  }
}
