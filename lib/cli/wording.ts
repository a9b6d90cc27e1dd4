import type { ColumnMetadata, ColumnRef, StorageClass } from '../index.js';

/** Quoted where it would otherwise be unclear where it ends. */
export function displayName(name: string): string {
  return /^[\p{L}_][\p{L}\p{N}_$]*$/u.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

export function displayRef({ database, table, column }: ColumnRef): string {
  return [database, table, column].map(displayName).join('.');
}

export function displayTypes(types: readonly StorageClass[]): string {
  return types.length === 4 ? 'any' : types.join('|') || 'none';
}

export function displayConstraints(column: ColumnMetadata): string[] {
  return [
    column.primaryKey && 'PRIMARY KEY',
    column.autoincrement && 'AUTOINCREMENT',
    column.notNull && 'NOT NULL',
    column.collation !== 'BINARY' && `COLLATE ${displayName(column.collation)}`,
  ].filter((part) => part !== false);
}

export function yesOrNo(flag: boolean): string {
  return flag ? 'yes' : 'no';
}
