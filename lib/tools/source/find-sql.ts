// Finds the SQL in a program: what is passed to calls, and the DDL wherever it is written.
import { type Site, siteOf, type TakesSql, type Variant } from './call-sites.js';
import { Evaluator } from './evaluator.js';
import { ignoredIn } from './ignore-comments.js';
import type { Module } from './module.js';
import { followPaths } from './paths.js';
import type { Program } from './program.js';
import { importsOf, type SourceFile } from './source-file.js';
import {
  hasDdl,
  holdsSql,
  isDatabaseCall,
  isStatement,
  mayCallDatabase,
  mayLeadToSql,
  neverRunsSql,
} from './sql-shapes.js';
import { isCall, type Node, nameOf, receiverOf, startOf, userOf } from './syntax.js';
import { primitiveOf } from './values.js';

export interface FoundSql {
  /** In the order of files and lines. */
  sites: Site[];
  /** What the code registers with its driver. A name is undefined where it cannot be known. */
  registered: { kind: 'function' | 'aggregate' | 'collation' | 'table'; name: string | undefined }[];
}

const MOST_ARGUMENTS = 4;
const REGISTERS = /^(?:create_?|register_?)?(function|aggregate|collation|table)$/i;
/** A string that starts as SQL, and is given a name or put in an array or an object. */
const KEPT_SQL =
  /(?:[=:[?]|=>|\breturn)\s*(?:\w+\s*)?['"`]\s*(?:select|insert|update|delete|with|replace|create|alter|drop|--)\s/i;

const GIVES_SQL = /\b(?:return|(?:static|readonly) \w+ ?=)\s*['"`]\s*(?:select|insert|update|delete|with)\s/i;
const HOLDS_DATA = /^(?!(?:export )?(?:default )?(?:async|function|class)\b)(?![^\n]*=>\s*\{)/;

/** Whether it returns SQL, or has it in a constant at its top level, for other files to pass to calls. */
function declaresSql({ text }: SourceFile): boolean {
  const declarations = text.split(/\n(?=export |const |let |var |function |async |class |module\.|exports\.)/);
  return GIVES_SQL.test(text) || declarations.some((code) => HOLDS_DATA.test(code) && KEPT_SQL.test(code));
}

export function findSql(program: Program, onFile?: (done: number, total: number) => void): FoundSql {
  const found: FoundSql = { sites: [], registered: [] };
  const exporting = new Map<SourceFile | undefined, boolean>([[undefined, false]]);
  const exportsSql = (file: SourceFile | undefined): boolean => {
    if (file && !exporting.has(file)) {
      exporting.set(file, false);
      exporting.set(file, holdsSql(file) ? declaresSql(file) : mayLeadToSql(file) && importsSql(file));
    }
    return exporting.get(file) === true;
  };
  const importsSql = (file: SourceFile) => importsOf(file).some((name) => exportsSql(program.resolve(name, file)));
  for (const [index, file] of program.files.entries()) {
    onFile?.(index, program.files.length);
    const module = holdsSql(file) || mayCallDatabase(file.text) || importsSql(file) ? program.module(file) : undefined;
    if (!module) continue;
    for (const site of sitesIn(program, module)) found.sites.push(site);
    found.registered.push(...registeredIn(program, module));
  }
  return { ...found, sites: withoutEchoes(found.sites) };
}

function sitesIn(program: Program, module: Module): Site[] {
  const isIgnored = ignoredIn(module);
  const sites: Site[] = [];
  const add = (node: Node, argument: Node, takesSql: TakesSql = 'maybe') => {
    const site = isIgnored(node) ? undefined : siteOf(program, module, node, argument, takesSql);
    return site !== undefined && sites.push(site) > 0;
  };
  for (const [method, calls] of module.calls) {
    const callees = calls
      .map((call) => ({ call, receiver: nameOf(receiverOf(call.callee)) }))
      .filter(({ receiver }) => !neverRunsSql(receiver, method));
    // After a database's SQL come its values, but a helper may take several statements: `page(rows, count)`.
    const found = callees.map(({ call, receiver }) => {
      const given = call.arguments.slice(0, MOST_ARGUMENTS);
      if (isDatabaseCall(receiver, method)) return given.findIndex((argument) => add(call, argument));
      return given.map((argument) => add(call, argument)).indexOf(true);
    });
    // What takes SQL in one place takes it in the others, where it cannot be read.
    const takes = new Map(
      callees.flatMap(({ receiver }, at) => (found[at] === -1 ? [] : [[receiver, found[at]] as const])),
    );
    for (const [at, { call, receiver }] of callees.entries()) {
      const argument =
        found[at] === -1 && !isDatabaseCall(receiver, method) && call.arguments[takes.get(receiver) ?? -1];
      if (argument) add(call, argument, 'likely');
    }
  }
  for (const string of module.strings) {
    let whole = string;
    for (let user = userOf(whole); user?.type === 'BinaryExpression' && user.left === whole; user = userOf(whole))
      whole = user;
    const user = userOf(whole);
    if (user?.type === 'TaggedTemplateExpression') add(user, user);
    else if (isHandedOn(whole) && isStatement(module.textOf(whole).slice(1))) add(whole, whole);
    else if (isCall(user) && nameOf(user.callee) !== 'push') continue;
    else if (
      /^.\s*(create|alter|drop|pragma|begin|insert|update|delete|--|\/\*|\\n)/i.test(
        module.file.text.slice(startOf(string), startOf(string) + 200),
      )
    ) {
      if (hasDdl(module.textOf(whole).slice(1).replaceAll('\\n', '\n'))) add(whole, whole);
    }
  }
  return sites.sort((left, right) => left.offset - right.offset || right.end - left.end);
}

/** As in `list.push(sql)`, `new Query(sql)` and `page({ rows: sql })`. */
function isHandedOn(string: Node): boolean {
  const holder = userOf(string);
  const object = holder?.type === 'ObjectProperty' ? userOf(holder) : undefined;
  const user = object ? userOf(object) : holder;
  if (user?.type === 'NewExpression') return !/Error|Exception|RegExp|Response/.test(nameOf(user.callee));
  if (!isCall(user)) return false;
  const method = nameOf(user.callee);
  return method === 'push' || (object !== undefined && !neverRunsSql(nameOf(receiverOf(user.callee)), method));
}

function registeredIn(program: Program, module: Module): FoundSql['registered'] {
  const registered: FoundSql['registered'] = [];
  for (const [method, calls] of module.calls) {
    const kind = REGISTERS.exec(method)?.[1]?.toLowerCase() as FoundSql['registered'][number]['kind'] | undefined;
    for (const { callee, arguments: given } of kind ? calls : []) {
      const isOnDatabase = isDatabaseCall(nameOf(receiverOf(callee)), 'run');
      if (!kind || !given[0] || given.length < 2 || (kind === 'table' && (method !== kind || !isOnDatabase))) continue;
      followPaths((path) => {
        const name = primitiveOf(new Evaluator(program, path, 'schema').evaluate(given[0] as Node, { module }))?.value;
        if (typeof name === 'string' || isOnDatabase)
          registered.push({ kind, name: typeof name === 'string' ? name : undefined });
      });
    }
  }
  return registered;
}

/** The same SQL is seen where it is written, where it is passed on and inside wrappers. It should count once. */
function withoutEchoes(sites: readonly Site[]): Site[] {
  const takingSql = new Set(sites.filter(({ variants }) => variants.length > 0).map(({ method }) => method));
  for (let size = 0; size < takingSql.size; ) {
    size = takingSql.size;
    for (const { wrapper, method } of sites) if (wrapper && takingSql.has(wrapper)) takingSql.add(method);
  }
  // DDL that a loop takes from a list belongs where it is written, which gives its order and says if it is a down step.
  const keyOf = ({ spans }: Pick<Variant, 'spans'>) => `${spans[0]?.piece.file.path}:${spans[0]?.piece.offset}`;
  const standing = new Set(sites.filter(({ form }) => form !== 'call').flatMap(({ variants }) => variants.map(keyOf)));
  const isListed = (variant: Variant) => variant.repeats && hasDdl(variant.sql) && standing.has(keyOf(variant));
  const kept = sites.map((site) =>
    site.form === 'call' ? { ...site, variants: site.variants.filter((variant) => !isListed(variant)) } : site,
  );
  const keysOf = (some: readonly Site[]) =>
    new Set(
      some.flatMap(({ variants }) => variants.flatMap(({ spans }) => spans.map((span) => keyOf({ spans: [span] })))),
    );
  const passed = keysOf(kept.filter(({ form }) => form === 'call'));
  const run = keysOf(kept.filter(({ isCertain }) => isCertain));
  return kept.filter((site, index) => {
    const { variants, wrapper, unknown } = site;
    if (variants.length === 0) {
      const next = kept[index + 1];
      const holdsAnother = next?.file === site.file && next.offset < site.end;
      return unknown !== undefined && !holdsAnother && !(wrapper && takingSql.has(wrapper));
    }
    const isInside = kept[index - 1]?.file === site.file && site.end <= (kept[index - 1]?.end ?? 0);
    const others = site.form !== 'call' ? passed : isInside && !site.isCertain ? run : undefined;
    return !variants.every((variant) => others?.has(keyOf(variant)));
  });
}
