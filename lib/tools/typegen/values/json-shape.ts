import type { ResultColumn } from '../../../index.js';
export type JsonShape =
  | { kind: 'object'; fields: readonly { name: string; value: JsonValue }[] }
  | { kind: 'tuple'; items: readonly JsonValue[] }
  | { kind: 'array'; item: JsonValue }
  | { kind: 'map'; item: JsonValue }
  | { kind: 'any' };
export interface JsonValue extends Pick<ResultColumn, 'origin' | 'declaredType' | 'sources' | 'types' | 'nullable' | 'values'> {
  json: JsonShape | null;
  quoted: 'no' | 'yes' | 'maybe';
}
