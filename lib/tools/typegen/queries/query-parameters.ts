import type { Parameter } from '../../../index.js';
import type { Placeholder } from '../../project/query-file-parameters.js';
import type { UsedParameter } from '../values/value-types.js';

export interface QueryParameter extends UsedParameter {
  /** Where it is in `params`: its name if all have names, and otherwise its position. */
  key: string | number;
  isList: boolean;
}

/**
 * A list is described as a subquery with any number of rows, of its own parameter and a spare one, so that what is
 * inferred holds for every length.
 */
export function standIn({ index, macro }: Placeholder, count: number): string {
  if (macro !== 'slice') return `?${index}`;
  return `(SELECT ?${index} FROM sqlite_master UNION ALL SELECT ?${count + index} FROM sqlite_master)`;
}

export function keyed(
  parameters: readonly Parameter[],
  placeholders: readonly Placeholder[],
  isRenumbered: boolean,
): QueryParameter[] {
  const places = parameters.map((): Placeholder[] => []);
  for (const placeholder of placeholders) places[placeholder.index - 1]?.push(placeholder);
  const names = parameters.map(({ name }, position) => (isRenumbered ? places[position]?.[0]?.name : name) ?? '?');
  const bareNames = names.map((name) => name.slice(1));
  const keys = new Set(bareNames).size === names.length ? bareNames : names;
  const isTuple = names.some((name) => name.startsWith('?'));
  return parameters.map((parameter, position) => {
    const macros = (places[position] ?? []).map(({ macro }) => macro);
    return {
      ...parameter,
      key: isTuple ? position : (keys[position] as string),
      nullable: parameter.nullable || macros.includes('narg'),
      isList: macros.includes('slice'),
    };
  });
}
