// Parts of a schema in words, for the command line, diffs and generated comments.
import type {
  Check,
  Column,
  ColumnMetadata,
  ColumnRef,
  ConflictClause,
  ForeignKey,
  Index,
  Table,
} from '../../index.js';
import { displayName, displayNames } from '../../sql/sql-words.js';

export const phrase = (...words: (string | false | null | undefined)[]): string => words.filter(Boolean).join(' ');
export const oneLine = (sql: string): string =>
  sql
    .split('\n')
    .map((line) => line.trim())
    .join(' ');
const named = (name: string | null) => name !== null && displayName(name);

export function displayRef({ database, table, column }: ColumnRef): string {
  return [database, table, column].map(displayName).join('.');
}

export function displayConstraints(column: ColumnMetadata): string {
  return phrase(
    column.primaryKey && 'PRIMARY KEY',
    column.autoincrement && 'AUTOINCREMENT',
    column.notNull && 'NOT NULL',
    column.collation !== 'BINARY' && `COLLATE ${displayName(column.collation)}`,
  );
}

export function displayColumnDetails(column: Column): string {
  const { generated } = column;
  return phrase(
    displayConstraints(column),
    column.rowidAlias && 'rowid',
    column.hidden && 'hidden',
    column.default && `DEFAULT ${oneLine(column.default.sql)}`,
    generated && `AS (${oneLine(generated.sql)}) ${generated.stored ? 'STORED' : 'VIRTUAL'}`,
  );
}

export function displayTableOptions({ module, strict, withoutRowid }: Table): string {
  return phrase(
    module && `USING ${displayName(module.name)}(${oneLine(module.arguments.join(', '))})`,
    strict && 'STRICT',
    withoutRowid && 'WITHOUT ROWID',
  );
}

export function displayCheck({ name, sql }: Check): string {
  return phrase(named(name), `(${oneLine(sql)})`);
}

export function displayForeignKey({ name, columns, references, onUpdate, onDelete, deferred }: ForeignKey): string {
  return phrase(
    named(name),
    displayNames(columns),
    `references ${displayName(references.table)}`,
    references.columns.length > 0 && displayNames(references.columns),
    onUpdate !== 'no action' && `on update ${onUpdate}`,
    onDelete !== 'no action' && `on delete ${onDelete}`,
    deferred && 'deferred',
  );
}

/** With the constraint's name, if it serves one. */
export function displayIndexKeys({ constraintName, keys, where }: Index): string {
  const parts = keys.map(({ column, expression, collation, descending }) =>
    phrase(
      named(column) || oneLine(expression ?? ''),
      collation !== 'BINARY' && `COLLATE ${collation}`,
      descending && 'DESC',
    ),
  );
  return phrase(named(constraintName), `(${parts.join(', ')})`, where && `where ${oneLine(where)}`);
}

export function displayConflictClause(
  { indexes }: Table,
  { constraint, columns, index, action }: ConflictClause,
): string {
  const enforcer = indexes.find(({ name }) => name === index);
  const keys = enforcer ? displayIndexKeys({ ...enforcer, constraintName: null }) : displayNames(columns);
  return phrase(constraint, constraint !== 'primary key' && keys, `on conflict ${action}`);
}

export function displayPrimaryKey({ primaryKey, indexes }: Table): string {
  const index = indexes.find(({ createdBy }) => createdBy === 'primary key');
  return index
    ? displayIndexKeys(index)
    : phrase(named(primaryKey?.name ?? null), displayNames(primaryKey?.columns ?? []));
}
