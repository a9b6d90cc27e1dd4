import type { Lineage } from '../index.js';
import { displayRef } from '../tools/wording/schema-wording.js';
import { formatTable } from './terminal.js';

export const MAY_BE_MORE = 'It may store more than is shown.';
export const STORES_NOTHING = 'It stores no values.';

/** `nameOf` spells a parameter, given its index. */
export function formatLineage({ targets, complete }: Lineage, nameOf: (index: number) => string): string[] {
  const rows = targets.map((target) => [
    displayRef(target),
    target.sources.map(displayRef).join(', '),
    target.parameters.map(nameOf).join(', '),
  ]);
  if (rows.length === 0) return [complete ? STORES_NOTHING : MAY_BE_MORE];
  return [...formatTable(['target', 'sources', 'parameters'], rows), ...(complete ? [] : ['', MAY_BE_MORE])];
}
