import { type Column, type DeclaredType, type ForeignKey, type Index, type Table, tokenize } from '../../index.js';
import { numberOf, asciiUpperCase as upper } from '../../sql/sql-words.js';
import {
  displayCheck,
  displayColumnDetails,
  displayConflictClause,
  displayForeignKey,
  displayIndexKeys,
  displayPrimaryKey,
  displayTableOptions,
  oneLine,
  phrase,
} from '../wording/schema-wording.js';
import type { Spelling } from './spelling.js';

export type ObjectKind =
  | 'table'
  | 'view'
  | 'column'
  | 'column order'
  | 'primary key'
  | 'foreign key'
  | 'unique key'
  | 'check'
  | 'index'
  | 'trigger';

/** Something in a schema that can be added, removed or changed. */
export interface Part {
  object: ObjectKind;
  name: string | null;
  /** Says which part of the other schema this is a version of. */
  identity: string;
  /** Equal for parts that differ only in spelling. */
  meaning: string;
  display: string;
}

function part(object: ObjectKind, name: string | null, identity: unknown, meaning: unknown, display: string): Part {
  return { object, name, identity: JSON.stringify([object, identity]), meaning: JSON.stringify(meaning), display };
}

const upperOrNull = (name: string | null) => (name === null ? null : upper(name));

export function wholeOf(table: Table, spelling: Spelling): Part {
  const { name, module } = table;
  if (table.kind === 'view') return part('view', name, upper(name), spelling.ofBody(table.sql), oneLine(table.sql));
  const conflicts = table.conflictClauses.map((clause) => upper(displayConflictClause(table, clause))).sort();
  const conflictMeanings = table.conflictClauses.map(({ constraint, columns, index, action }) => {
    const enforcer = table.indexes.find((each) => each.name === index);
    return JSON.stringify([constraint, enforcer ? keysOf(table, enforcer, spelling) : columns.map(upper), action]);
  });
  // A module reads its own arguments, and to most a quoted word and a bare one are the same.
  const argumentsOf = (text: string) => tokenize(text).map(({ value }) => (/^\w+$/.test(value) ? upper(value) : value));
  const options = module
    ? [upper(module.name), module.arguments.map(argumentsOf)]
    : [table.strict, table.withoutRowid, conflictMeanings.sort()];
  return part('table', name, upper(name), options, phrase(displayTableOptions(table), conflicts.join(', ')));
}

/** Columns and constraints. A view's and a virtual table's follow from its SQL, which is compared whole. */
export function definitionsOf(table: Table, spelling: Spelling): Part[] {
  if (table.kind === 'view' || table.kind === 'virtual') return [];
  const indexesBy = (creator: Index['createdBy']) => table.indexes.filter(({ createdBy }) => createdBy === creator);
  const parts = table.columns.map((column) => columnPart(table, column, spelling));
  if (table.primaryKey) {
    const { name, columns } = table.primaryKey;
    const meaning = [
      upperOrNull(name),
      columns.map(upper),
      indexesBy('primary key').map((index) => keysOf(table, index, spelling)),
    ];
    parts.push(part('primary key', name, null, meaning, displayPrimaryKey(table)));
  }
  for (const index of indexesBy('unique')) {
    const { constraintName } = index;
    parts.push(
      part(
        'unique key',
        constraintName,
        keysOf(table, index, spelling),
        upperOrNull(constraintName),
        displayIndexKeys(index),
      ),
    );
  }
  for (const check of table.checks) {
    const meaning = [upperOrNull(check.name), spelling.ofExpression(check.sql, table)];
    parts.push(part('check', check.name, meaning[0] ?? meaning[1], meaning, displayCheck(check)));
  }
  return [...parts, ...table.foreignKeys.map(foreignKeyPart)];
}

/** Indexes and triggers, which are statements of their own. */
export function indexesAndTriggersOf(table: Table, spelling: Spelling): Part[] {
  const indexes = table.indexes
    .filter(({ createdBy }) => createdBy === 'index')
    .map((index) => {
      const meaning = [index.unique, keysOf(table, index, spelling), spelling.ofExpression(index.where, table)];
      return part(
        'index',
        index.name,
        upper(index.name),
        meaning,
        phrase(index.unique && 'unique', displayIndexKeys(index)),
      );
    });
  const triggers = table.triggers.map(({ name, sql }) =>
    part('trigger', name, upper(name), spelling.ofBody(sql), oneLine(sql)),
  );
  return [...indexes, ...triggers];
}

/** The order of the columns that `other` has too. It decides what `SELECT *` and a bare INSERT mean. */
export function columnOrderOf(table: Table, other: Table): Part {
  const shared = new Set(other.columns.map(({ column }) => upper(column)));
  const names = table.columns
    .map(({ column }) => column)
    .filter((name) => table.kind === 'table' && shared.has(upper(name)));
  return part('column order', null, null, names.map(upper), names.join(', '));
}

function columnPart(table: Table, column: Column, spelling: Spelling): Part {
  const { declaredType, generated } = column;
  const meaning = [
    declaredType && typeOf(declaredType),
    upper(column.collation),
    [column.notNull, column.autoincrement],
    defaultOf(table, column, spelling),
    generated && [generated.stored, spelling.ofExpression(generated.sql, table)],
  ];
  return part(
    'column',
    column.column,
    upper(column.column),
    meaning,
    phrase(declaredType?.text, displayColumnDetails(column)),
  );
}

/** A type can hold more than a name and a size, as `"enum('a','b')"` and `text[]` do. */
function typeOf({ text, name, size, scale, affinity }: DeclaredType): unknown {
  const tokens = tokenize(text);
  const opening = tokens.findIndex((token) => token.text === '(');
  const rest = tokens
    .filter(
      ({ kind, text, value }, index) =>
        kind === 'string' || value === '' || (opening >= 0 && index > opening && text !== ')'),
    )
    .map(({ kind, text, value }) => (value !== text ? text : kind === 'number' ? numberOf(text) : upper(text)));
  const isOnlySize = size !== null && rest.every((word) => typeof word === 'number' || /^[-+,]$/.test(word));
  return [name, size, scale, affinity, isOnlySize && rest.filter((word) => word === ',').length < 2 ? [] : rest];
}

function defaultOf(table: Table, { default: given }: Column, spelling: Spelling): unknown {
  if (!given || given.value === null) return null;
  if (given.value === undefined) return spelling.ofExpression(given.sql, table);
  const isReal = tokenize(given.sql).some(({ kind, text }) => kind === 'number' && /^[^x]*[.e][^x]*$/i.test(text));
  return [given.value, isReal];
}

function foreignKeyPart(key: ForeignKey): Part {
  const { name, references, onUpdate, onDelete, deferred } = key;
  const meaning = [
    upperOrNull(name),
    upper(references.table),
    references.columns.map(upper),
    onUpdate,
    onDelete,
    deferred,
  ];
  return part('foreign key', name, key.columns.map(upper), meaning, displayForeignKey(key));
}

function keysOf(table: Table, { keys }: Index, spelling: Spelling): unknown {
  return keys.map((key) => [
    upperOrNull(key.column),
    spelling.ofExpression(key.expression, table),
    key.descending,
    upper(key.collation),
  ]);
}
