import type { Choices } from './choices';
import type { Term } from './schemas';

export interface Context {
  columns: Term[];
  aggregates?: boolean;
  windows?: boolean;
  /** A SELECT of the given width, which may refer to `columns`. */
  subquery?(width: number, columns: Term[]): { sql: string; reads: string[][] };
}

const LITERALS = ['1', '0', '-2', '2.0', '0.5', "'a'", "'3'", "''", 'NULL', "x'41'", 'TRUE', "datetime('now')"];

const PLAIN_LITERALS = ['1', '0', '2', '1.0', '0.5', "'a'", "'A'", "'1'", "'2.0'", "''"];

// In a pattern, # is any expression, @ a condition, ^ a column and ` a plain literal. Each ! is one and the same
// expression. Results that could grow past 64 bits are cut down,
// because overflow and infinity are the documented exceptions.
const CONDITIONS = [
  ...['=', '<>', '<', '>=', 'IS', 'IS NOT', 'LIKE', 'NOT GLOB'].map((operator) => `# ${operator} #`),
  ...['IS NULL', 'IS NOT NULL', 'NOTNULL', 'IS TRUE', 'IS NOT FALSE', 'IS FALSE', 'IS 1', '> 0', '<> 9'].map(
    (test) => `# ${test}`,
  ),
  ...['NOT @', '@ AND @', '@ OR @', '@ AND @', '@ OR @', 'NOT (@ OR @)', '@ IS NOT TRUE', 'likely(@)', '#'],
  ...['^ = `', '` = ^', '^ <> `', '^ IN (`, `, `)', '^ NOT IN (`, `)', '^ IS `', '^ COLLATE BINARY = `', '^ > 0'],
  ...["coalesce(^, '') <> ''", 'coalesce(^, `) = `'],
  ...['# IN (#, #)', '# NOT IN (#)', '# BETWEEN # AND #', '# NOT BETWEEN # AND #'],
  ...['(#, #) = (#, #)', '(#, #) <> (#, #)', '(#, #) < (#, #)', '(#, #) NOT IN (VALUES (1, 2), (3, 4))'],
];
const VALUES = [
  ...[
    '# + #',
    '# - #',
    '# * 2',
    '# * 0.5',
    '# / #',
    '# / 2',
    '# % #',
    '# % 3',
    '# || #',
    '(# & #) % 99',
    '(# << 2) % 99',
  ],
  ...['-#', '+#', '~# % 99', '# COLLATE NOCASE', 'CAST(# AS INTEGER) % 99', 'CAST(# AS TEXT)', 'CAST(# AS REAL)'],
  ...[
    'CAST(# AS NUMERIC)',
    'CAST(# AS BLOB)',
    'CAST(length(#) AS INT)',
    'coalesce(#, #)',
    'coalesce(#, #, #)',
    'ifnull(#, #)',
  ],
  ...[
    'nullif(#, #)',
    'iif(@, #, #)',
    'iif(@, #)',
    'CASE WHEN @ THEN # END',
    'CASE WHEN @ THEN # WHEN @ THEN # ELSE # END',
  ],
  ...[
    'CASE # WHEN # THEN # ELSE # END',
    'max(#, #)',
    'min(#, #)',
    'abs(#)',
    'round(#)',
    'length(#)',
    'lower(#)',
    'trim(#)',
  ],
  ...[
    'substr(#, 1, 9)',
    'replace(#, #, #)',
    'instr(#, #)',
    'concat(#, #)',
    'concat_ws(#, #)',
    "printf('%s.', #)",
    'typeof(#)',
  ],
  ...[
    'floor(#)',
    'sign(#)',
    'sin(#)',
    'sqrt(#)',
    'date(#)',
    'unicode(#)',
    'json_array(typeof(#))',
    "json_quote('' || #) ->> '$'",
  ],
  ...['nullif(random() & 1, 0)', '@', 'nullif(#, `)', 'iif(@, `, `)', 'coalesce(^, `)', 'sqrt(`)', 'ln(` + `)'],
];
/** Whether each can be NULL depends on what its guard proves. Some of the guards are too weak. */
const DIVISIONS = [
  ...[
    '! <> 0',
    '! > 0',
    '0 > !',
    '! >= 0',
    '!',
    'NOT ! = 0',
    '! BETWEEN 1 AND 9',
    '! IS NOT 0',
    'coalesce(!, 0)',
    'abs(!) > 0',
    'abs(!) >= 0',
    'nullif(!, 0) IS NOT NULL',
  ].flatMap((guard) => [`iif(${guard}, 7 / !, 0)`, `CASE WHEN ${guard} THEN 7 % ! ELSE 0 END`]),
  ...['! = 0', '! <= 0', '! < 0', '! IS NULL OR ! = 0', 'ifnull(!, 0) = 0', 'NOT !', 'nullif(!, 0) IS NULL'].flatMap(
    (guard) =>
      ['!', '(! * 1.0)', 'CAST(! AS INT)', 'abs(!)'].map(
        (divisor) => `CASE WHEN ${guard} THEN 0 ELSE 7 / ${divisor} END`,
      ),
  ),
  ...['CASE ! WHEN 0 THEN 0 ELSE 7 / ! END', '7 / coalesce(nullif(!, 0), 1)', '7 / max(!, 1)', '7 / iif(! = 0, 1, !)'],
];
const AGGREGATES = [
  'count(*)',
  'count(#)',
  'sum(#)',
  'total(#)',
  'avg(#)',
  'min(#)',
  'max(#)',
  'group_concat(#)',
  "group_concat(#, '')",
];
const PLAIN_AGGREGATES = [...AGGREGATES, 'max(DISTINCT #)', 'group_concat(# ORDER BY #)', 'median(length(#))'];
const WINDOWS = ['row_number()', 'rank()', 'cume_dist()', 'ntile(2)', 'lag(#)', 'lead(#, 1, #)', 'lag(#, 2, #)'];
WINDOWS.push('first_value(#)', 'last_value(#)', 'nth_value(#, 2)');
const BOUNDS = [
  'UNBOUNDED PRECEDING',
  '2 PRECEDING',
  '0 PRECEDING',
  'CURRENT ROW',
  '1 FOLLOWING',
  'UNBOUNDED FOLLOWING',
];

export class Expressions {
  constructor(
    readonly choose: Choices,
    readonly context: Context,
  ) {}

  value(depth: number): Term {
    const { choose, context } = this;
    if (depth <= 0 || !choose.percent(75)) {
      const isLiteral = context.columns.length === 0 || choose.percent(15);
      return isLiteral ? { sql: choose.pick(LITERALS), reads: [] } : choose.pick(context.columns);
    }
    if (context.aggregates && choose.percent(45)) return this.#aggregate(depth);
    if (context.windows && choose.percent(20)) return this.#window(depth);
    if (context.subquery && choose.percent(10)) {
      const { sql, reads } = context.subquery(1, context.columns);
      return { sql: `(${sql})`, reads: reads[0] };
    }
    return choose.percent(5) ? this.division(depth) : this.#fill(choose.pick(VALUES), depth);
  }

  division(depth: number): Term {
    return this.#fill(this.choose.pick(DIVISIONS), depth);
  }

  condition(depth: number): Term {
    const { choose, context } = this;
    if (!context.subquery || !choose.percent(8))
      return this.#fill(choose.pick(depth > 0 ? CONDITIONS : ['# IS NOT NULL', '# >= #', '# IS NULL']), depth);
    const { sql, reads } = context.subquery(1, context.columns);
    if (choose.percent(30)) return { sql: `EXISTS (${sql})`, reads: [] };
    const left = this.value(depth - 1);
    return { sql: `(${left.sql}) ${choose.pick(['IN', 'NOT IN'])} (${sql})`, reads: [...left.reads, ...reads[0]] };
  }

  #fill(pattern: string, depth: number): Term {
    const parts: Term[] = [];
    let repeated: Term;
    const fillers = {
      '#': () => this.value(depth - 1),
      '@': () => this.condition(depth - 1),
      '^': () => this.value(0),
      '`': () => ({ sql: this.choose.pick(PLAIN_LITERALS), reads: [] }),
      '!': () => (repeated ??= this.value(depth - 1)),
    };
    const sql = pattern.replace(/[#@^`!]/g, (hole) => {
      parts.push(fillers[hole]());
      return `(${parts.at(-1).sql})`;
    });
    // SQLite's parser drops the other side of AND and OR when one is constant, and then nothing reads it.
    const mayFold = /@ (AND|OR) @/.test(pattern) && parts.some(({ reads }) => reads.length === 0);
    return { sql, reads: mayFold ? [] : parts.flatMap(({ reads }) => reads) };
  }

  #aggregate(depth: number): Term {
    const inner = new Expressions(this.choose, { ...this.context, aggregates: false, windows: false });
    return inner.#fill(this.choose.pick(PLAIN_AGGREGATES) + this.#filter(), depth);
  }

  #window(depth: number): Term {
    const { choose } = this;
    const call = choose.percent(50) ? choose.pick(WINDOWS) : choose.pick(AGGREGATES) + this.#filter();
    const start = choose.below(BOUNDS.length - 1);
    const end = BOUNDS[Math.max(1, start + choose.below(BOUNDS.length - start))];
    const exclude = choose.pick(['', '', 'EXCLUDE CURRENT ROW', 'EXCLUDE GROUP', 'EXCLUDE TIES']);
    const frame = `${choose.pick(['ROWS', 'GROUPS', 'RANGE'])} BETWEEN ${BOUNDS[start]} AND ${end} ${exclude}`;
    const over = choose.pick(['', 'ORDER BY #', `ORDER BY # ${frame}`, `PARTITION BY # ORDER BY # DESC ${frame}`]);
    return new Expressions(choose, { ...this.context, windows: false }).#fill(`${call} OVER (${over})`, depth);
  }

  #filter(): string {
    return this.choose.percent(20) ? ' FILTER (WHERE @)' : '';
  }
}
