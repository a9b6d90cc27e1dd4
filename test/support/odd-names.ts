import fc from 'fast-check';

const PIECES = [
  'a',
  'B',
  'check',
  'default',
  'PRIMARY KEY',
  'constraint',
  'references',
  'as',
  'desc',
  'größe',
  '📏',
  '__proto__',
  'PK',
];
PIECES.push(
  ...' ,()"\'`[];\n\\{}#%*<>_$:|'.split(''),
  '--',
  '/*',
  '*/',
  '%%',
  '<b>',
  '&amp;',
  'direction TB',
  'style',
  '\u2028',
  '1',
);

/** Names made of what would mislead a scraper, or break out of generated SQL, code or a diagram. */
export const oddName = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(''));

export const distinctOddNames = (length: number) =>
  fc.uniqueArray(oddName, { minLength: length, maxLength: length, selector: (name) => name.toLowerCase() });

export const quoteName = (name: string) => `"${name.replaceAll('"', '""')}"`;
