import { betterSqlite3 } from './better-sqlite3.js';
import { bunSqlite } from './bun-sqlite.js';
import { d1 } from './d1.js';
import type { Driver } from './driver.js';
import { libsql } from './libsql.js';
import { nodeSqlite } from './node-sqlite.js';

export type DriverName = 'better-sqlite3' | 'node:sqlite' | 'bun:sqlite' | 'libsql' | 'd1';

export const DRIVERS: Record<DriverName, Driver> = {
  'better-sqlite3': betterSqlite3,
  'node:sqlite': nodeSqlite,
  'bun:sqlite': bunSqlite,
  libsql,
  d1,
};
