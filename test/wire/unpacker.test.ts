import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const { Unpacker } = createRequire(import.meta.url)('../../dist/binding/unpacker.js');

// The text "a", the number 65 and a flag that is set.
const PACKED = 'a\0\x41\x01\x01';
const readAll = (input) => [input.text(), input.number(), input.flag()];

test('a reader that takes every field gets them', () => {
  expect(Unpacker.read(PACKED, readAll)).toEqual(['a', 65, true]);
});

test.each(['', 'a', 'ab', 'abc', 'ax', 'ab\x02'])('textLike(%j) gives the text that was packed', (likely) => {
  expect(Unpacker.read('ab\0\0', (input) => [input.textLike(likely), input.flag()])).toEqual(['ab', false]);
});

test('a reader that stops short throws', () => {
  expect(() => Unpacker.read(PACKED, (input) => [input.text(), input.number()])).toThrow(/stopped short/);
});

test.each(['text', 'number', 'flag', 'real', 'optionalText', 'texts'])('%s() throws past the end', (method) => {
  expect(() => Unpacker.read(PACKED, (input) => [readAll(input), input[method]()])).toThrow(/found no/);
});

test('a reader that is out of step throws at the first flag or choice that cannot be one', () => {
  expect(() => Unpacker.read(PACKED, (input) => input.flag())).toThrow(/found no flag/);
  expect(() => Unpacker.read('\x02', (input) => input.oneOf(['a', 'b']))).toThrow(/choice/);
});
