// Masks personal columns and converts booleans, wherever they are in a result. See docs/guides/masking-results.md.
const MASK = '***';

const keyOf = ({ database, table, column }) => JSON.stringify([database, table, column]);
const quote = (name) => `"${name.replaceAll('"', '""')}"`;
const isBoolean = ({ declaredType }) => ['BOOL', 'BOOLEAN'].includes(declaredType?.name);

/**
 * `personal` is a SELECT of the columns to mask, so that a misspelt name is an error. Returns a function that takes a
 * query, and gives the function that cleans each of its rows.
 */
function resultMask(origin, personal) {
  const hidden = new Set(origin.describe(personal).columns.flatMap(({ sources }) => sources.map(keyOf)));
  if (hidden.size === 0) throw new Error(`this selects no column to mask: ${personal}`);
  const isPersonal = ({ sources }) => sources.some((source) => hidden.has(keyOf(source)));

  /** A generated column or a full-text index shows the values of other columns. Lineage names those, and runs nothing. */
  function showsHidden({ database, table, column }) {
    const copy = `CREATE TEMP TABLE mask_probe AS SELECT ${quote(column)} FROM ${quote(database)}.${quote(table)}`;
    return isPersonal(origin.lineage(copy).targets[0]);
  }

  /** `part` describes `value`. Whatever has no description is masked. */
  function clean(value, part) {
    if (!part) return MASK;
    const shape = part.json;
    // Without a shape, personal data could be anywhere in the value. In a map, it could be the keys.
    if (isPersonal(part) && !['object', 'tuple', 'array'].includes(shape?.kind)) return MASK;
    if (value === null || shape?.kind === 'any') return value;
    if (!shape) return isBoolean(part) && [0, 1, 0n, 1n].includes(value) ? Boolean(value) : value;

    const parsed = typeof value === 'string' ? JSON.parse(value) : value;
    if (shape.kind === 'object') return cleanObject(parsed, (key) => only(shape.fields, key)?.value);
    if (shape.kind === 'map') return cleanObject(parsed, () => shape.item);
    return parsed.map((item, index) => clean(item, shape.item ?? shape.items[index]));
  }

  function cleanObject(object, partOf) {
    return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, clean(value, partOf(key))]));
  }

  return (sql) => {
    const { columns, readOnly } = origin.describe(sql);
    // UPDATE person SET name = email RETURNING name
    if (!readOnly) throw new Error('refused: a write could copy a personal column into another');
    for (const source of columns.flatMap(({ sources }) => sources).filter(showsHidden)) hidden.add(keyOf(source));
    return (row) => cleanObject(row, (key) => only(columns, key));
  };
}

/** Drivers differ in which of two columns of one name they keep. */
function only(parts, name) {
  const named = parts.filter((part) => part.name === name);
  return named.length === 1 ? named[0] : undefined;
}

module.exports = { resultMask };
