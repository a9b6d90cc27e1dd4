import type { Column, ForeignKey, Table } from '../index.js';

/** An entity-relationship diagram: https://mermaid.js.org/syntax/entityRelationshipDiagram.html */
export function formatDiagram(tables: readonly Table[]): string[] {
  const relations = tables.flatMap((table) => table.foreignKeys.map((key) => relation(table, key)));
  return ['erDiagram', ...[...tables.flatMap(entity), ...relations].map((line) => `  ${line}`)];
}

function entity(table: Table): string[] {
  const columns = table.columns.filter(({ hidden }) => !hidden);
  if (columns.length === 0) return [quoted(table.name)];
  return [`${quoted(table.name)} {`, ...columns.map((column) => `  ${attribute(table, column)}`), '}'];
}

/** Mermaid allows only plain words as a type and a name. What does not fit goes, whole, in the comment. */
function attribute(table: Table, { column, declaredType, primaryKey }: Column): string {
  const type = declaredType?.text ?? 'ANY';
  const typeWord =
    /^[A-Za-z]+\(\d+\)$/.test(type) && !isKeyMarker(declaredType?.name) ? type : word(declaredType?.name ?? type);
  const keys = [
    primaryKey && 'PK',
    table.foreignKeys.some(({ columns }) => columns.includes(column)) && 'FK',
    !primaryKey && isUnique(table, [column]) && 'UK',
  ].filter(Boolean);
  const unshown = [
    word(column) !== column && quoted(column),
    typeWord.toUpperCase() !== type.toUpperCase() && quoted(type),
  ];
  const comment = unshown.filter(Boolean).join(' ').replace('" "', ' ');
  return [typeWord, word(column), keys.join(', '), comment].filter(Boolean).join(' ');
}

function relation(table: Table, { name, columns, references }: ForeignKey): string {
  const mayLackParent = table.columns.some(({ column, nullable }) => nullable && columns.includes(column));
  const line = `${mayLackParent ? '|o' : '||'}--${isUnique(table, columns) ? 'o|' : 'o{'}`;
  return `${quoted(references.table)} ${line} ${quoted(table.name)} : ${quoted(name ?? columns.join(', '))}`;
}

function isUnique(table: Table, columns: readonly string[]): boolean {
  const indexes = table.indexes.filter(({ unique, where }) => unique && where === null);
  const keys = [table.primaryKey?.columns, ...indexes.map((index) => index.keys.map(({ column }) => column))];
  return keys.some((key) => key?.every((part) => part !== null && columns.includes(part)));
}

function isKeyMarker(text = ''): boolean {
  return /^(PK|FK|UK)(?!\w)/i.test(text);
}

/** Underscores at either end would be read as Markdown. */
function word(text: string): string {
  const plain = text.replace(/[^\p{L}\d]+|[ªµº\u{10000}-\u{10ffff}]/gu, (run) => (/^_+$/.test(run) ? run : '_'));
  const trimmed = plain.replace(/^_+|_+$/g, '');
  return /^\p{L}/u.test(trimmed) && !isKeyMarker(trimmed) ? trimmed : `x${trimmed}`;
}

/** Anything that Mermaid, Markdown or HTML could act on becomes a character reference. */
export function quoted(text: string): string {
  const active = /[^\p{L}\p{N} ,()_]|[ﬂ]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=^|direction| ) | $|(?<=^\d+)\)/giu;
  const escaped = text.replace(active, (character) => `#${character.codePointAt(0)};`);
  // An empty label is a syntax error, so it gets a zero-width space.
  return `"${escaped || '#8203;'}"`;
}
