import type { Access } from '../index.js';
import { displayName } from '../sql/sql-words.js';
import { formatTable, printable } from './terminal.js';

const qualified = (database: string, name: string) => `${displayName(database)}.${displayName(name)}`;
const listed = (names: readonly string[]) => names.map(displayName).join(', ');

export function formatAccess({ reads, writes, views, functions, complete }: Access): string[] {
  const readRows = reads.map(({ database, table, columns }) => [
    qualified(database, table),
    listed(columns) || '(only its rows)',
  ]);
  const writeRows = writes.map(({ database, table, action, cause, columns }) => [
    qualified(database, table),
    action,
    cause,
    listed(columns),
  ]);
  const notes = [
    views.length > 0 && `Views: ${views.map(({ database, name }) => qualified(database, name)).join(', ')}`,
    functions.length > 0 && `Functions: ${functions.join(', ')}`,
    complete
      ? reads.length + writes.length === 0 && 'It reads and writes no table.'
      : 'It may read or write more than is listed.',
  ];
  const sections = [
    reads.length > 0 ? formatTable(['reads', 'columns'], readRows) : [],
    writes.length > 0 ? formatTable(['writes', 'action', 'cause', 'columns'], writeRows) : [],
    notes.filter((note) => note !== false).map(printable),
  ];
  return sections.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}
