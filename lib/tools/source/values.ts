// What can be known of a JavaScript value without running anything.
import type { Module } from './module.js';
import type { Place } from './source-file.js';
import { type FunctionNode, type Node, startOf } from './syntax.js';

/** A run of a string's characters, and where they are written. */
export interface Piece extends Place {
  /** For a gap or a parameter, the code that gives it. */
  text: string;
  /** A gap is not known. A parameter is a value in a tagged template, which the tag binds. */
  kind: 'literal' | 'gap' | 'parameter';
}

export type Lazy = () => Value;

export type Value =
  | { kind: 'text'; pieces: readonly Piece[]; tagged?: boolean }
  | { kind: 'constant'; value: number | boolean | null | undefined }
  /** In an open list, the items only stand for those that it will have. */
  | { kind: 'list'; items: readonly Lazy[]; open?: boolean }
  | { kind: 'record'; get(name: string): Value | undefined; keys?: readonly string[] }
  | { kind: 'function'; node: FunctionNode; scope: LexicalScope }
  /** `from` is the package that it came from, as `pg` for `new Pool()`. */
  | { kind: 'unknown'; from?: string };

/** Where an expression is evaluated: in a module, and perhaps inside calls whose arguments are known. */
export interface LexicalScope {
  module: Module;
  call?: { node: FunctionNode; values: readonly Lazy[]; outer: LexicalScope };
}

export const UNKNOWN: Value = { kind: 'unknown' };
export const UNDEFINED: Value = { kind: 'constant', value: undefined };

export function textAt(text: string, node: Node, { module }: LexicalScope, quote = 0): Value {
  return { kind: 'text', pieces: [{ kind: 'literal', text, file: module.file, offset: startOf(node) + quote }] };
}

/** As in a template. `node` is the expression that gave the value. */
export function piecesOf(value: Value, node: Node, { module }: LexicalScope): readonly Piece[] {
  if (value.kind === 'text') return value.pieces;
  const place = { file: module.file, offset: startOf(node) };
  if (value.kind === 'constant' && value.value != null)
    return [{ kind: 'literal', text: String(value.value), ...place }];
  return [{ kind: 'gap', text: module.textOf(node), ...place }];
}

/** Undefined unless the value is wholly known. */
export function primitiveOf(value: Value): { value: unknown } | undefined {
  if (value.kind === 'constant') return value;
  if (value.kind !== 'text' || value.pieces.some(({ kind }) => kind !== 'literal')) return undefined;
  return { value: value.pieces.map(({ text }) => text).join('') };
}

export function truthOf(value: Value): boolean | undefined {
  const known = primitiveOf(value);
  if (known) return Boolean(known.value);
  if (value.kind === 'text') return value.pieces.some(({ kind, text }) => kind === 'literal' && text) || undefined;
  return value.kind === 'unknown' ? undefined : true;
}

export function recordOf(fields: ReadonlyMap<string, Lazy>, open = false): Value {
  const get = (name: string) => fields.get(name)?.() ?? (open ? UNKNOWN : undefined);
  return open ? { kind: 'record', get } : { kind: 'record', get, keys: [...fields.keys()] };
}

export function propertyOf(owner: Value, name: string): Value {
  if (owner.kind === 'record') return owner.get(name) ?? UNDEFINED;
  if (owner.kind === 'list' && !owner.open) {
    if (name === 'length') return { kind: 'constant', value: owner.items.length };
    if (/^\d+$/.test(name)) return owner.items[Number(name)]?.() ?? UNDEFINED;
  }
  return owner.kind === 'unknown' ? owner : UNKNOWN;
}
