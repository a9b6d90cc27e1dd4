import type { Column, Index, Table } from '../index.js';
import { displayName } from '../sql/sql-words.js';
import {
  displayCheck,
  displayColumnDetails,
  displayConflictClause,
  displayForeignKey,
  displayIndexKeys,
  displayPrimaryKey,
  displayTableOptions,
  phrase,
} from '../tools/wording/schema-wording.js';
import { inFlags } from './flag-wording.js';
import { formatTable, paint, printable, yesOrNo } from './terminal.js';

export function formatTableSummary(table: Table): string[] {
  const kind = table.kind === 'virtual' || table.kind === 'shadow' ? `${table.kind} table` : table.kind;
  const title = phrase(kind, displayName(table.name), displayTableOptions(table));
  const columns =
    table.columns.length > 0 ? formatTable(['column', 'type', 'nullable', 'details'], table.columns.map(cellsOf)) : [];
  const details = [
    ...(table.problem ? [`problem: ${inFlags(table.problem)}`] : []),
    ...(table.primaryKey ? [`primary key ${displayPrimaryKey(table)}`] : []),
    ...table.foreignKeys.map((key) => `foreign key ${displayForeignKey(key)}`),
    ...table.indexes.filter(({ createdBy }) => createdBy !== 'primary key').map(indexLine),
    ...table.checks.map((check) => `check ${displayCheck(check)}`),
    ...table.conflictClauses.map((clause) => displayConflictClause(table, clause)),
    ...table.triggers.map(({ name, timing, event }) => `trigger ${displayName(name)} ${timing} ${event}`),
  ];
  return [paint('bold', printable(title)), ...[...columns, ...details.map(printable)].map((line) => `  ${line}`)];
}

function cellsOf(column: Column): string[] {
  return [
    displayName(column.column),
    column.declaredType?.text ?? '',
    yesOrNo(column.nullable),
    displayColumnDetails(column),
  ];
}

function indexLine(index: Index): string {
  return phrase(
    index.unique && 'unique',
    index.createdBy === 'index' && `index ${displayName(index.name)}`,
    displayIndexKeys(index),
  );
}
