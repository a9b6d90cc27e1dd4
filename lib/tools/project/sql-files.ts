import { readFileSync, statSync } from 'node:fs';
import { SqliteError } from '../../index.js';
import { isDatabaseInDisguise } from './database-probe.js';
import { decodeSql } from './decode.js';
import { accessing } from './file-errors.js';

export interface SqlFile {
  path: string;
  text: string;
}

export function readSqlFile(path: string): SqlFile {
  if (isDatabaseInDisguise(path))
    throw new SqliteError(`cannot read ${path}: it is a database, not SQL`, 'SQLITE_FORMAT');
  const bytes = accessing(path, () => readFileSync(path));
  return { path, text: decodeSql(bytes, path) };
}

export function isFolder(path: string): boolean {
  return accessing(path, () => statSync(path)).isDirectory();
}

export function numberOf(name: string): string | undefined {
  return /\d+(?:[._-]\d+)*/.exec(name)?.[0];
}

/** 2 before 10. It is the order of migrations, so it must not depend on a locale or a version of ICU. */
export function compareNaturally(first: string, second: string): number {
  const partsOf = (name: string) => name.replace(/\.sql$/i, '').match(/\d+|\D/g) ?? [];
  const [left, right] = [partsOf(first), partsOf(second)];
  for (const [index, part] of left.entries()) {
    const other = right[index];
    const order = other === undefined ? 1 : compareParts(part, other);
    if (order) return order;
  }
  return left.length - right.length || compare(first, second);
}

function compareParts(first: string, second: string): number {
  const isNumber = (part: string) => /^\d/.test(part);
  if (isNumber(first) && isNumber(second)) return compare(BigInt(first), BigInt(second));
  // 1_a before 1.1_b: a name that ends its number comes before one that goes on with it.
  const rank = (part: string) => (part === '_' || part === '-' || part === ' ' ? `\0${part}` : part.toLowerCase());
  return compare(rank(first), rank(second));
}

export function compare<Key>(first: Key, second: Key): number {
  return first < second ? -1 : first > second ? 1 : 0;
}
