// Finds the parts of a statement that some driver lacks. It reads tokens, so the statement need not compile.
import type { Token } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { type Call, callsIn, type Group, isGroup, type Part, tokensOf, verbOf } from './statement.js';

export interface Description {
  what: string;
  remedy?: string;
  /** What happens, where it is not an error. */
  effect?: string;
}

const GIVES_NULL = 'which gives NULL there';

const SYNTAX = {
  'write limit': {
    what: 'LIMIT on an UPDATE or DELETE',
    remedy: 'write WHERE rowid IN (SELECT rowid … LIMIT …)',
  },
  'iif arguments': { what: 'iif() with other than three arguments', remedy: 'use CASE' },
  'log base': { what: 'log() with a base', remedy: 'divide one ln() by another' },
  'digit separator': { what: '_ in a number' },
  'raise expression': { what: 'RAISE with a message that is not a literal' },
  'alter constraint': { what: 'ALTER TABLE for a constraint', remedy: 'rebuild the table' },
  'fts5 option': { what: "FTS5's options locale and contentless_unindexed" },
  'negative index': { what: 'a negative index after -> or ->>', effect: GIVES_NULL, remedy: "write '$[#-1]'" },
  'date rounding': { what: "the modifier 'floor' or 'ceiling'", effect: GIVES_NULL },
  'week format': { what: 'strftime() with %G, %g, %U or %V', effect: GIVES_NULL },
  begin: { what: 'BEGIN or SAVEPOINT', remedy: "use D1's batch(), or a Durable Object's transactionSync()" },
  'lasting begin': {
    what: 'BEGIN or SAVEPOINT in a call of its own on a client',
    effect: 'where the transaction ends with the call',
    remedy: 'use transaction() or batch()',
  },
  'end of transaction': { what: 'COMMIT, ROLLBACK or RELEASE' },
  vacuum: { what: 'VACUUM' },
  attach: { what: 'ATTACH or DETACH' },
  temp: { what: 'temporary tables, views or triggers' },
} satisfies Record<string, Description>;

const EQUIVALENTS: Record<string, string> = {
  'ceiling()': 'ceil()',
  'if()': 'CASE',
  'log10()': 'log()',
  'pow()': 'power()',
  'power()': 'pow()',
};

type Syntax = keyof typeof SYNTAX;
export type Feature = Syntax | `${string}()` | `module ${string}` | `PRAGMA ${string}`;

export interface Use {
  feature: Feature;
  token: Token;
  /** Whether SQLite finds it only when it resolves names, and not when it parses. */
  isResolved?: boolean;
}

export function descriptionOf(feature: Feature): Description {
  if (feature in SYNTAX) return SYNTAX[feature as Syntax];
  if (!feature.endsWith('()')) return { what: `the ${feature}` };
  const other = EQUIVALENTS[feature];
  return { what: `the function ${feature}`, ...(other && { remedy: `use ${other}` }) };
}

const OF_VERB: Record<string, Feature[]> = {
  BEGIN: ['begin', 'lasting begin'],
  SAVEPOINT: ['begin', 'lasting begin'],
  COMMIT: ['end of transaction'],
  END: ['end of transaction'],
  ROLLBACK: ['end of transaction'],
  RELEASE: ['end of transaction'],
  VACUUM: ['vacuum'],
  ATTACH: ['attach'],
  DETACH: ['attach'],
};

export function usesIn(statement: Group, tokens: readonly Token[]): Use[] {
  const ofCalls = callsIn(statement).flatMap((call) =>
    featuresOfCall(call).map((feature) => ({ feature, token: call.token, isResolved: call.name !== 'raise' })),
  );
  return [...usesOfStatement(statement), ...ofCalls, ...tokens.flatMap((_, index) => useAt(tokens, index))];
}

function usesOfStatement(statement: Group): Use[] {
  const outer = tokensOf(statement.parts);
  const verb = verbOf(statement);
  if (!verb) return [];
  const at = (feature: Feature, token: Token | undefined) => (token ? [{ feature, token }] : []);
  const find = (...keywords: string[]) => outer.find((token) => isKeyword(token, ...keywords));
  const word = verb.text.toUpperCase();
  if (word === 'UPDATE' || word === 'DELETE') return at('write limit', find('LIMIT'));
  if (word === 'PRAGMA') return at(`PRAGMA ${outer[outer[2]?.text === '.' ? 3 : 1]?.value}`, verb);
  if (word === 'ALTER') {
    const [action, ...rest] = outer.slice(outer[3]?.text === '.' ? 5 : 3);
    // libSQL has an ALTER COLUMN of its own, which goes on with TO.
    const isOwn = rest.some((token) => isKeyword(token, 'TO'));
    const alters = isKeyword(action, 'ALTER') ? !isOwn : isKeyword(rest[0], 'CONSTRAINT', 'CHECK');
    return alters ? at('alter constraint', action) : [];
  }
  if (word !== 'CREATE') return (OF_VERB[word] ?? []).flatMap((feature) => at(feature, verb));
  const name = outer.findIndex(
    (token, index) => index > 1 && !isKeyword(token, 'TABLE', 'INDEX', 'IF', 'NOT', 'EXISTS'),
  );
  const isInTemp = outer[name]?.value.toLowerCase() === 'temp' && outer[name + 1]?.text === '.';
  const temp = at('temp', isInTemp || isKeyword(outer[1], 'TEMP', 'TEMPORARY') ? verb : undefined);
  const module = isKeyword(outer[1], 'VIRTUAL') ? outer.at(-1) : undefined;
  if (!module) return temp;
  const options = statement.parts.find(isGroup)?.parts ?? [];
  const option = tokensOf(options).find(
    ({ text }, index, all) => /^(locale|contentless_unindexed)$/i.test(text) && all[index + 1]?.text === '=',
  );
  const moduleName = module.value.toLowerCase();
  return [...temp, ...at(`module ${moduleName}`, module), ...(moduleName === 'fts5' ? at('fts5 option', option) : [])];
}

function featuresOfCall({ name, args }: Call): Feature[] {
  const features: Feature[] = name.startsWith('jsonb_') ? [`${name}()`, `module ${name}`] : [`${name}()`];
  const literals = args.map((arg) => (isSingleToken(arg) && arg[0].kind === 'string' ? arg[0].value : ''));
  if (name === 'iif' && args.length !== 3) features.push('iif arguments');
  if (name === 'log' && args.length === 2) features.push('log base');
  if (name === 'raise' && args[1] && !isSingleToken(args[1])) features.push('raise expression');
  if (name === 'strftime' && /%[GgUV]/.test(literals[0]?.replaceAll('%%', '') ?? '')) features.push('week format');
  const isDate = /^(date|time|datetime|julianday|unixepoch|strftime)$/.test(name);
  if (isDate && literals.slice(1).some((text) => /^(floor|ceiling)$/i.test(text))) features.push('date rounding');
  return features;
}

function isSingleToken(parts: readonly Part[]): parts is [Token] {
  return parts.length === 1 && !isGroup(parts[0]);
}

function useAt(tokens: readonly Token[], index: number): Use[] {
  const token = tokens[index] as Token;
  const { kind, text, value } = token;
  if (kind === 'number' && text.includes('_')) return [{ feature: 'digit separator', token }];
  if (/^->>?$/.test(text) && tokens[index + 1]?.text === '-' && tokens[index + 2]?.kind === 'number')
    return [{ feature: 'negative index', token }];
  if (isKeyword(tokens[index - 1], 'FROM', 'JOIN') && /^(dbstat|jsonb_each|jsonb_tree)$/i.test(value))
    return [{ feature: `module ${value.toLowerCase()}`, token }];
  return [];
}
