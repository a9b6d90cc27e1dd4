import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { LEAGUE, memory } from '../support/databases';

test('no part of a descriptor can be told from a literal', () => {
  const described = memory(LEAGUE).describe('SELECT id, name FROM team WHERE city = :city');
  const literal = JSON.parse(JSON.stringify(described));
  expect(described.columns[0].rowKey).not.toBeNull();
  expect(described).toStrictEqual(literal);
  expect(inspect(described, { depth: null, showHidden: true })).toBe(
    inspect(literal, { depth: null, showHidden: true }),
  );
  expect(Object.getPrototypeOf(described.columns[0].origin)).toBe(Object.prototype);
});
