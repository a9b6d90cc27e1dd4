import { fromSchema, mirror, open } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { memory } from '../support/databases';

test.each([
  [{ Write: true }, 'Write', 'write'],
  [{ busy_timeout_ms: 1 }, 'busy_timeout_ms', 'busyTimeoutMs'],
  [{ 'double-quoted strings': true }, 'double-quoted strings', 'doubleQuotedStrings'],
  [{ compileTimeoutMS: 1, compileTimeoutMs: 1 }, 'compileTimeoutMS', 'compileTimeoutMs'],
  [{ functions: { f: { Nullable: false } } }, 'Nullable', 'nullable'],
])('%j is refused as a misspelling', async (options: object, given, meant) => {
  const error = new TypeError(`unknown option "${given}": did you mean "${meant}"?`);
  expect(() => open(':memory:', options)).toThrow(error);
  expect(() => fromSchema('', options)).toThrow(error);
  await expect(mirror(() => [], options)).rejects.toThrow(error);
});

test('any other unknown option is ignored', () => {
  const db = memory('CREATE TABLE t(a)', { readonly: true, verbose: null, writes: 1, '': 1, busyTimeoutMs: 1 });
  expect(db.hasTable('t')).toBe(true);
});
