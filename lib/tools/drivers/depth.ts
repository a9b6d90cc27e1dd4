import { type Group, isComma, isGroup, isWord, type Part, split } from './statement.js';

/** SQLite's binary operators, from the loosest. Each associates to the left, so a chain of n is n deep. */
const OPERATORS = [
  /^OR$/i,
  /^AND$/i,
  /^(==?|!=|<>|IS|IN|LIKE|GLOB|MATCH|BETWEEN)$/i,
  /^[<>]=?$/,
  /^[+-]$/,
  /^[*/%]$/,
  /^(\|\||->>?)$/,
];
const WITHIN_EXPRESSION = ['OR', 'AND', 'IS', 'IN', 'LIKE', 'GLOB', 'MATCH', 'BETWEEN', 'NOT', 'NULL', 'REPLACE'];
/** Brackets alone add no depth, so they are followed only this far. */
const MOST_BRACKETS = 150;

/** The height of the tallest expression, or less: CASE, subqueries and unary operators are counted as nothing. */
export function depthOf({ parts }: Group, brackets = 0): number {
  if (brackets > MOST_BRACKETS) return 0;
  const ends = (part: Part) =>
    isComma(part) || (!isGroup(part) && part.kind === 'keyword' && !isWord(part, ...WITHIN_EXPRESSION));
  return highest(split(parts, ends).map((expression) => heightOf(expression, 0, brackets)));
}

function heightOf(parts: readonly Part[], level: number, brackets: number): number {
  const pattern = OPERATORS[level];
  if (!pattern) {
    const inner = highest(parts.filter(isGroup).map((group) => depthOf(group, brackets + 1)));
    const isCall = parts.length === 2 && !isGroup(parts[0]) && parts[0]?.kind === 'name' && brackets > 0;
    return inner === 0 ? 1 : inner + Number(isCall);
  }
  let inBetween = false;
  const operands = split(parts, (part, index) => {
    const before = parts[index - 1];
    if (isGroup(part) || !before || (!isGroup(before) && before.kind === 'operator')) return false;
    const endsBetween = inBetween && isWord(part, 'AND');
    inBetween = (inBetween && !endsBetween) || isWord(part, 'BETWEEN');
    return !endsBetween && pattern.test(part.text);
  });
  return highest(
    operands.map((operand, index) => heightOf(operand, level + 1, brackets) + operands.length - Math.max(index, 1)),
  );
}

function highest(numbers: readonly number[]): number {
  return numbers.reduce((most, each) => Math.max(most, each), 0);
}
