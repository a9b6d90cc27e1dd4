// The readers for native/analysis/records/lineage.h.
import type { Unpacker } from '../../binding/unpacker.js';
import type { Lineage, Target } from '../types/lineage.js';
import type { ColumnRef } from '../types/results.js';

const { freeze } = Object;

export function readLineage(input: Unpacker): Lineage {
  const sources = input.list(readColumnRef);
  const readSource = () => sources[input.number()] as ColumnRef;
  const targets: Target[] = [];
  for (let tables = input.number(); tables > 0; tables--) {
    const [database, table] = [input.text(), input.text()];
    for (let columns = input.number(); columns > 0; columns--) {
      const column = input.text();
      targets.push(
        freeze({ database, table, column, sources: input.list(readSource), parameters: input.list(readNumber) }),
      );
    }
  }
  return freeze({ targets: freeze(targets), complete: input.flag() });
}

function readColumnRef(input: Unpacker): ColumnRef {
  return freeze({ database: input.text(), table: input.text(), column: input.text() });
}

function readNumber(input: Unpacker): number {
  return input.number();
}
