// The reader for native/analysis/engine/declared_type.h.
import { addon } from '../../binding/index.js';
import { Unpacker } from '../../binding/unpacker.js';
import { checkText } from '../base/arguments.js';
import { BoundedCache } from '../base/bounded-cache.js';
import { numberOf } from '../sql/sql-words.js';
import type { Affinity, DeclaredType } from '../types/results.js';

const AFFINITIES: readonly Affinity[] = ['blob', 'text', 'numeric', 'integer', 'real'];

const parsed = new BoundedCache<DeclaredType>(1 << 19);

/**
 * Splits a column's type as it is written, and gives the affinity that SQLite derives from it.
 * @example
 * parseDeclaredType('decimal (10, 2)').scale; // 2
 * @throws {SqliteError} `SQLITE_MISUSE` for a NUL character or half of a surrogate pair.
 */
export function parseDeclaredType(text: string): DeclaredType {
  return (
    parsed.get(text) ??
    parsed.set(checkText(text, 'the declared type'), { answer: parse(text), packedLength: text.length })
  );
}

function parse(text: string): DeclaredType {
  return Unpacker.read(addon.declaredType(text), (input) =>
    Object.freeze({
      text,
      name: input.text(),
      size: finiteNumber(input.optionalText()),
      scale: finiteNumber(input.optionalText()),
      affinity: input.oneOf(AFFINITIES),
    }),
  );
}

function finiteNumber(literal: string | null): number | null {
  const number = literal === null ? Number.NaN : numberOf(literal);
  return Number.isFinite(number) ? number : null;
}
