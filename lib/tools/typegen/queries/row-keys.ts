import { type ResultColumn, SqliteError, type Token } from '../../../index.js';
import { displayName } from '../../../sql/sql-words.js';
import type { FileQuery } from '../../project/query-file.js';
import { Namespace } from '../names.js';

/**
 * A row is an object, so two columns of one name are an error. sqlc numbers them (`id`, `id_2`), which is followed
 * where the query has its header and a generated function builds the rows.
 */
export function withDistinctNames(
  columns: readonly ResultColumn[],
  { header, tokens }: FileQuery,
  file: string,
  willRun: boolean,
): readonly ResultColumn[] {
  const keys = new Namespace();
  const repeats = new Set<number>();
  for (const [position, { name }] of columns.entries()) {
    if (!keys.has(name)) keys.claim(name);
    else if (willRun && header?.command) repeats.add(position);
    else
      throw duplicateError(
        name,
        tokens,
        file,
        header?.command ? ', or choose a driver, whose function numbers them' : '',
      );
  }
  return columns.map((column, position) =>
    repeats.has(position) ? { ...column, name: keys.claim(column.name) } : column,
  );
}

function duplicateError(name: string, tokens: readonly Token[], sql: string, otherRemedy: string): SqliteError {
  const endsColumn = (next?: Token) => !next || /^(,|FROM)$/i.test(next.text);
  const mentions = tokens.filter(({ value }, index) => value === name && endsColumn(tokens[index + 1]));
  return new SqliteError(
    `two columns are named ${displayName(name)}: alias one of them with AS${otherRemedy}`,
    'DUPLICATE_COLUMN',
    {
      sql,
      offset: (mentions[1] ?? tokens[0])?.start,
    },
  );
}
