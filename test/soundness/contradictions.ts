import type { Observation, ResultDescriptor, Value } from 'sqlite-origin';

/** With `wellTyped` false, only guaranteed types are held to. Nullability always is. */
export function contradictions(described: ResultDescriptor, seen: Observation, wellTyped = true): string[] {
  return described.columns.flatMap((column, index) => {
    const { types, nulls } = seen.columns[index];
    const unexpected = wellTyped || column.typesGuaranteed ? types.filter((type) => !column.types.includes(type)) : [];
    const faults = [...unexpected, ...(nulls > 0 && !column.nullable ? ['NULL'] : [])];
    return faults.map((fault) => `column ${index} gave ${fault}`);
  });
}

export function unlistedValues(described: ResultDescriptor, rows: readonly (readonly Value[])[]): string[] {
  return described.columns.flatMap(({ values }, index) =>
    rows
      .map((row) => row[index])
      .filter((value) => values && value !== null && !values.includes(value as string | number))
      .map((value) => `column ${index} gave ${typeof value} ${value}, which is not in ${JSON.stringify(values)}`),
  );
}
