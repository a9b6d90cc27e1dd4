// What each driver's SQLite lacks, of all that ours has. test/packaging/lacks.matrix.test.ts proves it on the drivers.
import type { Feature } from './features.js';
import type { Limits } from './limits.js';

export type Driver = 'better-sqlite3' | 'node:sqlite' | 'bun:sqlite' | 'libsql' | 'd1' | 'durable-objects';

export interface Dialect {
  /** For messages. */
  title: string;
  /** What every supported version lacks. */
  lacks: readonly Feature[];
  /** What only the oldest supported version lacks. */
  oldest?: { title: string; lacks: readonly Feature[] };
  /** The only PRAGMAs that it allows, in lower case. One that ends in `=` may be given a value or an argument. */
  pragmas?: readonly string[];
  limits?: Limits;
  /** Whether an application can define functions of its own. */
  isExtensible: boolean;
}

const words = (text: string) => text.trim().split(/\s+/);
const functions = (names: string) => words(names).map((name): Feature => `${name}()`);
const modules = (names: string) => words(names).map((name): Feature => `module ${name}`);

const PERCENTILES = functions('percentile percentile_cont percentile_disc');
const GEOPOLY = [
  ...modules('geopoly'),
  ...functions(`geopoly_area geopoly_bbox geopoly_blob geopoly_ccw geopoly_contains_point geopoly_debug
    geopoly_group_bbox geopoly_json geopoly_overlap geopoly_regular geopoly_svg geopoly_within geopoly_xform`),
];

/** What came after the version of SQLite in each name. */
const AFTER_3_51: Feature[] = [...functions('json_array_insert jsonb_array_insert'), 'alter constraint'];
const AFTER_3_47: Feature[] = [
  ...AFTER_3_51,
  ...functions('if unistr unistr_quote fts5_insttoken'),
  ...modules('jsonb_each jsonb_tree'),
  'iif arguments',
];
const AFTER_3_45: Feature[] = [
  ...AFTER_3_47,
  ...functions('json_pretty fts5_locale fts5_get_locale'),
  'digit separator',
  'raise expression',
  'fts5 option',
  'negative index',
  'date rounding',
  'week format',
];

/** D1 is built on Durable Objects. The rules of both are in src/workerd/util/sqlite.c++, in Cloudflare's workerd. */
const WORKERD: Omit<Dialect, 'title'> = {
  lacks: [
    ...AFTER_3_47,
    ...PERCENTILES,
    ...GEOPOLY,
    ...functions(`ceiling log10 power median soundex json_error_position json_pretty subtype
      fts3_tokenizer matchinfo offsets optimize fts5 fts5_get_locale fts5_locale fts5_source_id rtreedepth rtreenode
      sqlite_compileoption_get sqlite_compileoption_used sqlite_log sqlite_source_id sqlite_version`),
    ...modules('fts3 fts4 fts4aux fts3tokenize dbstat'),
    'begin',
    'end of transaction',
    'vacuum',
    'attach',
    'temp',
  ],
  oldest: {
    title: 'workerd up to July 2026',
    lacks: [...modules('rtree rtree_i32'), 'rtreecheck()', 'PRAGMA page_size'],
  },
  pragmas:
    words(`case_sensitive_like= data_version defer_foreign_keys= foreign_key_check= foreign_key_list= foreign_keys=
    ignore_check_constraints= index_info= index_list= index_xinfo= legacy_alter_table= optimize= page_size quick_check=
    recursive_triggers= reverse_unordered_selects= table_info= table_list= table_xinfo=`),
  limits: { arms: 5, columns: 100, parameters: 100, depth: 100, pattern: 50, arguments: 127, length: 100_000 },
  isExtensible: false,
};

export const DIALECTS: Record<Driver, Dialect> = {
  'better-sqlite3': {
    title: 'better-sqlite3',
    lacks: [],
    oldest: { title: 'better-sqlite3 12.6', lacks: [...AFTER_3_51, ...PERCENTILES, 'median()'] },
    isExtensible: true,
  },
  'node:sqlite': {
    title: 'node:sqlite',
    lacks: ['soundex()', 'write limit'],
    oldest: { title: 'Node 22', lacks: [...PERCENTILES, 'median()'] },
    isExtensible: true,
  },
  'bun:sqlite': {
    title: 'Bun',
    lacks: ['soundex()'],
    oldest: { title: 'Bun 1.3', lacks: [...PERCENTILES, 'median()', ...GEOPOLY, 'module dbstat'] },
    isExtensible: true,
  },
  libsql: {
    title: 'libSQL',
    lacks: [
      ...AFTER_3_45,
      ...PERCENTILES,
      ...functions('log2 mod pow trunc'),
      'log base',
      'write limit',
      'lasting begin',
    ],
    limits: { arguments: 127 },
    isExtensible: false,
  },
  d1: { title: 'D1', ...WORKERD },
  'durable-objects': { title: 'A Durable Object', ...WORKERD },
};
