import type { JsonShape, JsonValue } from 'sqlite-origin';

/** A shape on one line, as docs/reference/json.md writes it. */
export function notationOf(shape: JsonShape | null): string {
  switch (shape?.kind) {
    case 'object':
      return `{${shape.fields.map(({ name, value }) => `${name}: ${partOf(value)}`).join(', ')}}`;
    case 'tuple':
      return `[${shape.items.map(partOf).join(', ')}]`;
    case 'array':
    case 'map':
      return `${shape.kind} of ${partOf(shape.item)}`;
    default:
      return shape?.kind ?? 'null';
  }
}

function partOf({ json, quoted, origin, types, nullable }: JsonValue): string {
  const plain = origin ? `${origin.table}.${origin.column}` : types.join('/') || 'NULL';
  const prefix = { no: '', yes: 'quoted ', maybe: 'maybe ' }[quoted];
  const inner = json ? notationOf(json) : plain;
  return prefix + (nullable && json && 'item' in json ? `(${inner})` : inner) + (nullable && types.length ? '?' : '');
}
