import { type Access, fromSchema, mirror, type open } from 'sqlite-origin';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { databaseFile, opened, otherDriver } from '../../support/databases';

const nameOf = ({ database, table }) => (database === 'main' ? table : `${database}.${table}`);

/** As in `t(a b) u()`. */
export const readsOf = ({ reads }: Access) =>
  reads.map((read) => `${nameOf(read)}(${read.columns.join(' ')})`).join(' ');

/** As in `update t(a), delete u by foreign key`. */
export const writesOf = ({ writes }: Access) =>
  writes
    .map((write) => {
      const columns = write.columns.length ? `(${write.columns.join(' ')})` : '';
      return `${write.action} ${nameOf(write)}${columns}${write.cause === 'statement' ? '' : ` by ${write.cause}`}`;
    })
    .join(', ');

export type Case = [sql: string, reads: string, writes?: string];

/** Each answer must be complete, and the same from memory, from a read-only file and from a mirror. */
export function testCases(title: string, schema: string, cases: Case[]): void {
  let db: ReturnType<typeof open>;
  beforeAll(() => {
    db = fromSchema(schema);
  });
  afterAll(() => db.close());

  test.each(cases)(`${title}: %s`, (sql, reads, writes = '') => {
    const access = db.access(sql);
    expect({ reads: readsOf(access), writes: writesOf(access), complete: access.complete }).toEqual({
      reads,
      writes,
      complete: true,
    });
  });

  test(`${title}: a read-only file and a mirror answer alike`, async () => {
    const path = databaseFile(schema);
    const driver = otherDriver(path);
    const mirrored = await mirror((sql) => driver.prepare(sql).all());
    const readOnly = opened(path);
    for (const [sql] of cases) {
      expect(readOnly.access(sql), sql).toEqual(db.access(sql));
      expect(mirrored.access(sql), sql).toEqual(db.access(sql));
    }
    mirrored.close();
  });
}
