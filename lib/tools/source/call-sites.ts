// The SQL that one call, tagged template or lone string holds.
import { type Bound, boundBy, boundInObject } from './bound-values.js';
import { assumeReached } from './conditions.js';
import { type Context, contextOf } from './context.js';
import { driverOfPackage } from './dialects.js';
import { Evaluator, type Reach } from './evaluator.js';
import { isWrittenIgnored } from './ignore-comments.js';
import type { Module } from './module.js';
import { followOutermostPaths, followPaths, Path } from './paths.js';
import type { Program } from './program.js';
import type { Place } from './source-file.js';
import { hasDdl, isDatabaseCall, isMeantAsSql, isStatement, isWrittenAsProse, takesSqlFirst } from './sql-shapes.js';
import { type SqlText, sqlTextOf } from './sql-text.js';
import * as syntax from './syntax.js';
import { endOf, isCall, type Node, nameOf, startOf, unwrap } from './syntax.js';
import { propertyOf, UNKNOWN, type Value } from './values.js';

/** One of the texts that a site's SQL can be. */
export interface Variant extends SqlText {
  /** Its place in a batch. */
  slot: number;
  /** It came from one of a loop's items or a function's callers. */
  repeats: boolean;
  caller: Place | undefined;
  bound: readonly Bound[];
}

export interface Site extends Place {
  end: number;
  /** A `string` is SQL that no call is seen to take. */
  form: 'call' | 'tag' | 'string';
  /** Of `db.prepare(…)`, they are `db` and `prepare`. */
  receiver: string;
  method: string;
  /** The call is known by its name to run SQL. */
  isCertain: boolean;
  variants: readonly Variant[];
  /** The code that gives its SQL, if on some path nothing of that is known. */
  unknown: string | undefined;
  /** The package that the receiver comes from. */
  from: string | undefined;

  /** The name of the function around it, if all that it does is pass on that function's parameter. */
  wrapper: string | undefined;
  context: Context;
}

const SQL_KEYS = ['sql', 'query', 'statement', 'text'];
const LEADS_TO_SQL =
  /^(String|Template|Tagged|Binary|Conditional|Logical|Array|Object|Identifier|(Optional)?(Member|Call))/;

/** What is known, apart from its name, of whether a call takes SQL. It is `likely` if it does so elsewhere. */
export type TakesSql = 'maybe' | 'likely' | 'surely';

/** `argument` is `node` itself unless that is a call. Undefined if it is not SQL. */
export function siteOf(
  program: Program,
  module: Module,
  node: Node,
  argument: Node,
  takesSql: TakesSql,
): Site | undefined {
  if (!LEADS_TO_SQL.test(unwrap(argument).type)) return undefined;
  const callee = isCall(node) ? node.callee : node.type === 'TaggedTemplateExpression' ? node.tag : undefined;
  const owner = callee && syntax.receiverOf(callee);
  const [receiver, method] = [nameOf(owner), nameOf(callee)];
  const index = isCall(node) ? (node.arguments as Node[]).indexOf(argument) : -1;
  const packageOf = () => {
    const origin = callee && new Evaluator(program, new Path(), 'query').evaluate(owner ?? callee, { module });
    return origin?.kind === 'unknown' ? origin.from : undefined;
  };
  const isOnDriver = () =>
    owner !== undefined && takesSqlFirst(method) && driverOfPackage(packageOf() ?? '') !== undefined;
  const isCertain = takesSql === 'surely' || (index === 0 && (isDatabaseCall(receiver, method) || isOnDriver()));
  const isSql = (sql: string) =>
    isCertain ? isMeantAsSql(sql, method) : (isStatement(sql) || hasDdl(sql)) && !isWrittenAsProse(sql);

  const follow = (reach: Reach) => variantsOf(program, module, node, argument, reach, isSql);
  const wrapper = wrapperOf(argument, module);
  let found = follow('glance');
  if (found.variants.length === 0 && !((isCertain || takesSql === 'likely') && found.unknown)) return undefined;
  // The callers of a wrapper are sites of their own.
  if (
    (wrapper === undefined || found.variants.length > 0) &&
    (found.unknown || found.variants.some(({ approximate }) => approximate))
  )
    found = follow(found.variants.some(({ sql }) => hasDdl(sql)) ? 'schema' : 'query');
  const { variants, unknown } = found;
  if (variants.length === 0 && (!unknown || isFoundElsewhere(unknown, argument, method, module))) return undefined;
  if (variants.length > 0 && variants.every((variant) => isWrittenIgnored(variant, program))) return undefined;

  const batch = unwrap(argument);
  const bound = isCall(node) ? boundBy(node, index, module, isCertain) : [];
  const boundTo = ({ slot, spans }: Variant) => {
    // A tag binds its own values.
    if (spans.some(({ piece }) => piece.kind === 'parameter')) return [];
    if (batch.type !== 'ArrayExpression') return bound;
    return batch.elements.some((each) => each?.type !== 'ObjectExpression' && each?.type !== 'StringLiteral')
      ? []
      : boundInObject(batch.elements[slot] as Node);
  };
  return {
    file: module.file,
    offset: startOf(argument),
    end: endOf(argument),
    form: isCall(node) ? 'call' : callee ? 'tag' : 'string',
    receiver,
    method,
    isCertain,
    variants: variants.map((variant) => ({ ...variant, bound: boundTo(variant) })),
    unknown: unknown && module.textOf(argument),
    from: packageOf(),
    wrapper,
    context: contextOf(node, module),
  };
}

function variantsOf(
  program: Program,
  module: Module,
  node: Node,
  argument: Node,
  reach: Reach,
  isSql: (sql: string) => boolean,
): { variants: Variant[]; unknown: Value | undefined } {
  const variants = new Map<string, Variant>();
  let unknown: Value | undefined;
  const isWhole = (reach === 'glance' ? followOutermostPaths : followPaths)((path) => {
    const evaluator = new Evaluator(program, path, reach);
    assumeReached(evaluator, node, { module });
    const value = evaluator.evaluate(argument, { module });
    const items = textsIn(value);
    // Other batches hold prepared statements, which are found where they are made.
    const isBatchOfText = isCall(node) && nameOf(node.callee) === 'batch' && items.some(({ kind }) => kind === 'text');
    for (const [slot, item] of items.entries()) {
      const text = item.kind === 'text' ? sqlTextOf(item.pieces, path.approximate) : undefined;
      const startsUnknown = text ? text.gaps[0]?.at === text.sql.search(/\S/) : item.kind === 'unknown';
      const { repeats, caller } = path;
      if (text && isSql(text.sql)) variants.set(`${slot} ${text.sql}`, { ...text, slot, repeats, caller, bound: [] });
      else if (startsUnknown && (value.kind !== 'list' || isBatchOfText)) unknown = item;
    }
  });
  return { variants: [...variants.values()], unknown: isWhole ? unknown : (unknown ?? UNKNOWN) };
}

/** A `.sql` file, a batch of prepared statements or a query builder's chain holds no SQL of its own. */
function isFoundElsewhere(value: Value, argument: Node, method: string, { file }: Module): boolean {
  const from = value.kind === 'unknown' ? (value.from ?? '') : '';
  if (/\.sql\b/.test(from) || (from === 'fs' && /\.sql\b/.test(file.text))) return true;
  if (method === 'batch' && file.text.includes('.prepare(')) return true;
  const chain = unwrap(argument);
  return isCall(chain) && /^(where|values|set|from|limit|returning|orderBy|onConflict\w+)$/.test(nameOf(chain));
}

/** A string, `{ sql }`, or a batch of those, in which each may be `[sql, values]`. */
function textsIn(value: Value, depth = 0): Value[] {
  if (value.kind === 'list') {
    const items = depth === 0 ? value.items : depth === 1 ? value.items.slice(0, 1) : [];
    return items.flatMap((item) => textsIn(item(), depth + 1));
  }
  if (value.kind !== 'record') return [value];
  const key = SQL_KEYS.find((name) => value.keys?.includes(name) ?? value.get(name)?.kind === 'text');
  return key ? [propertyOf(value, key)] : [];
}

function wrapperOf(argument: Node, module: Module): string | undefined {
  let node = unwrap(argument);
  if (node.type === 'ObjectExpression') {
    const sql = node.properties.find((each) => each.type === 'ObjectProperty' && SQL_KEYS.includes(nameOf(each.key)));
    if (sql?.type === 'ObjectProperty') node = sql.value;
  }
  const scope = node.type === 'Identifier' ? module.variable(node.name, node)?.scope : undefined;
  const id = node.type === 'Identifier' ? module.variable(node.name, node)?.id : undefined;
  if (!syntax.isFunction(scope) || !id || startOf(id) >= startOf(scope.body)) return undefined;
  return syntax.functionName(scope) || undefined;
}
