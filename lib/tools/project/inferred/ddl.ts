// What a CREATE, DROP or ALTER is about, as far as its first words say.
import type { Token } from '../../../index.js';
import { asciiUpperCase, isKeyword } from '../../../sql/sql-words.js';
import { listAt } from '../script-statements.js';

export interface Ddl {
  action: 'create' | 'drop' | 'rename' | 'add column' | 'drop column' | 'rename column' | 'other';
  type: 'TABLE' | 'VIEW' | 'INDEX' | 'TRIGGER';
  name: string;
  /** The column that is altered, or the table's new name. */
  subject: string;
  /** The definitions of the columns that it makes, by their names in upper case. */
  columns: Map<string, readonly Token[]>;
}

export function ddlOf(tokens: readonly Token[]): Ddl | undefined {
  if (!isKeyword(tokens[0], 'CREATE', 'DROP', 'ALTER')) return undefined;
  let at = 1;
  const skip = (...words: string[]) => isKeyword(tokens[at], ...words) && ++at > 0;
  const isVirtual = skip('VIRTUAL');
  skip('TEMP', 'TEMPORARY', 'UNIQUE');
  if (!skip('TABLE', 'VIEW', 'INDEX', 'TRIGGER')) return undefined;
  const type = tokens[at - 1]?.text.toUpperCase() as Ddl['type'];
  while (skip('IF', 'NOT', 'EXISTS'));
  if (tokens[at + 1]?.text === '.') at += 2;
  const name = tokens[at++]?.value ?? '';
  const ddl = (action: Ddl['action'], definitions: readonly (readonly Token[])[] = []): Ddl => {
    const columns = definitions.filter(
      ([first]) => first && !isKeyword(first, 'CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN'),
    );
    const named = columns.map((column) => [asciiUpperCase(column[0]?.value ?? ''), column] as const);
    return { action, type, name, subject: tokens[at]?.value ?? '', columns: new Map(named) };
  };
  if (isKeyword(tokens[0], 'DROP')) return ddl('drop');
  if (isKeyword(tokens[0], 'CREATE')) {
    const open = isVirtual ? at + 2 : at;
    return ddl('create', type === 'TABLE' && tokens[open]?.text === '(' ? listAt(tokens, open) : []);
  }
  const verb = tokens[at++]?.text.toUpperCase();
  if (verb === 'RENAME' && skip('TO')) return ddl('rename');
  skip('COLUMN');
  if (verb === 'ADD') return ddl('add column', [tokens.slice(at)]);
  return ddl(verb === 'DROP' ? 'drop column' : verb === 'RENAME' ? 'rename column' : 'other');
}
