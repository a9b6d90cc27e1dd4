import type { Column, ForeignKey, Index, Table } from '../index.js';
import { formatTable, paint, printable } from './terminal.js';
import { displayConstraints, displayName, yesOrNo } from './wording.js';

const oneLine = (sql: string) => sql.replace(/\s*\n\s*/g, ' ');
const listOf = (names: readonly string[]) => `(${names.map(displayName).join(', ')})`;
const named = (name: string | null) => name !== null && displayName(name);
const phrase = (...words: (string | false | null | undefined)[]) => words.filter(Boolean).join(' ');

export function formatTableSummary(table: Table): string[] {
  const { module, primaryKey } = table;
  const title = phrase(
    table.kind === 'virtual' || table.kind === 'shadow' ? `${table.kind} table` : table.kind,
    displayName(table.name),
    module && `USING ${displayName(module.name)}(${oneLine(module.arguments.join(', '))})`,
    table.strict && 'STRICT',
    table.withoutRowid && 'WITHOUT ROWID',
  );
  const columns =
    table.columns.length > 0 ? formatTable(['column', 'type', 'nullable', 'details'], table.columns.map(cellsOf)) : [];
  const details = [
    table.problem && `problem: ${table.problem}`,
    primaryKey && phrase('primary key', named(primaryKey.name), listOf(primaryKey.columns)),
    ...table.foreignKeys.map(describeForeignKey),
    ...table.indexes.filter(({ createdBy }) => createdBy !== 'primary key').map(describeIndex),
    ...table.checks.map(({ name, sql }) => phrase('check', named(name), `(${oneLine(sql)})`)),
    ...table.triggers.map(({ name, timing, event }) => phrase('trigger', named(name), timing, event)),
  ].flatMap((line) => (line ? [printable(line)] : []));
  return [paint('bold', printable(title)), ...[...columns, ...details].map((line) => `  ${line}`)];
}

function cellsOf(column: Column): string[] {
  const { generated } = column;
  const details = phrase(
    ...displayConstraints(column),
    column.rowidAlias && 'rowid',
    column.hidden && 'hidden',
    column.default && `DEFAULT ${oneLine(column.default.sql)}`,
    generated && `AS (${oneLine(generated.sql)}) ${generated.stored ? 'STORED' : 'VIRTUAL'}`,
  );
  return [displayName(column.column), column.declaredType?.text ?? '', yesOrNo(column.nullable), details];
}

function describeForeignKey({ name, columns, references, onUpdate, onDelete, deferred }: ForeignKey): string {
  return phrase(
    'foreign key',
    named(name),
    listOf(columns),
    `references ${displayName(references.table)}`,
    references.columns.length > 0 && listOf(references.columns),
    onUpdate !== 'no action' && `on update ${onUpdate}`,
    onDelete !== 'no action' && `on delete ${onDelete}`,
    deferred && 'deferred',
  );
}

function describeIndex({ name, createdBy, constraintName, unique, keys, where }: Index): string {
  const parts = keys.map(({ column, expression, collation, descending }) =>
    phrase(
      named(column) || oneLine(expression ?? ''),
      collation !== 'BINARY' && `COLLATE ${collation}`,
      descending && 'DESC',
    ),
  );
  const label = createdBy === 'index' ? phrase('index', named(name)) : named(constraintName);
  return phrase(unique && 'unique', label, `(${parts.join(', ')})`, where && `where ${oneLine(where)}`);
}
