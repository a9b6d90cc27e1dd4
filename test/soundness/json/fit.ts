import type { JsonShape, JsonValue, ResultColumn } from 'sqlite-origin';
import { plantedIn } from './world';

const nameOf = ({ table, column }) => `${table}.${column}`;
const isObject = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Holds values to what a descriptor says of them, and counts each claim that was put to the test. */
export class Fit {
  readonly claims: Record<string, number> = {};
  readonly faults: string[] = [];

  column(value: unknown, column: ResultColumn) {
    if (value === null) return this.#claim('NULL', column.nullable, value);
    if (typeof value !== 'string') return this.#claim('not text', !column.json, value);
    this.#sources(value, column);
    if (column.json) this.#text(value, column.json);
  }

  #claim(name: string, holds: boolean, value: unknown) {
    this.claims[name] = (this.claims[name] ?? 0) + 1;
    if (!holds) this.faults.push(`${name}: ${typeof value === 'bigint' ? value : JSON.stringify(value)}`);
  }

  #sources(text: string, { sources }: JsonValue | ResultColumn) {
    for (const column of new Set(plantedIn(text))) this.#claim('source', sources.map(nameOf).includes(column), text);
  }

  #text(text: string, shape: JsonShape) {
    let parsed: unknown;
    try {
      parsed = JSON.parse(text);
    } catch {
      return this.#claim('JSON', false, text);
    }
    this.#shape(parsed, shape);
  }

  #shape(value, shape: JsonShape) {
    const keys = shape.kind === 'object' && shape.fields.map(({ name }) => name).sort();
    const fits = {
      any: () => true,
      array: () => Array.isArray(value),
      map: () => isObject(value),
      tuple: () => Array.isArray(value) && value.length === shape.items.length,
      object: () => isObject(value) && String(Object.keys(value).sort()) === String(keys),
    }[shape.kind]();
    this.#claim(shape.kind, fits, value);
    if (!fits || shape.kind === 'any') return;
    for (const [key, inner] of Object.entries(value)) {
      this.#part(inner, shape.item ?? shape.items?.[key] ?? shape.fields.find(({ name }) => name === key).value);
    }
  }

  #part(value: unknown, part: JsonValue) {
    this.#sources(JSON.stringify(value), part);
    // JSON's own null, and JSONB, are not NULL in SQL.
    const isOpen = part.json ? part.json.kind === 'any' && part.quoted !== 'yes' : part.types.includes('blob');
    if (!part.nullable && !isOpen) this.#claim('not nullable', value !== null, value);
    if (value === null) return;
    if (!part.json) return this.#plain(value, part);
    const isString = typeof value === 'string';
    if (part.quoted === 'yes') this.#claim('quoted', isString, value);
    else if (!isOpen) this.#claim(part.quoted === 'no' ? 'nested' : 'maybe', part.quoted !== 'no' || !isString, value);
    if (!isOpen) isString ? this.#text(value, part.json) : this.#shape(value, part.json);
  }

  #plain(value: unknown, { types, values, origin }: JsonValue) {
    if (types.includes('blob')) return;
    const wanted = { string: ['text'], number: Number.isInteger(value) ? ['integer', 'real'] : ['real'] }[typeof value];
    this.#claim('types', wanted?.some((type) => types.includes(type)) ?? false, value);
    if (values) this.#claim('values', values.includes(value as string), value);
    for (const column of origin ? plantedIn(String(value)) : []) {
      this.#claim('origin', origin.table === 'json_each' || nameOf(origin) === column, value);
    }
  }
}
