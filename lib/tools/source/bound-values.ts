// The values that the code binds to a statement, where the calls show them.
import type { Module } from './module.js';
import {
  type Call,
  closest,
  isFunction,
  isMember,
  methodCallOn,
  type Node,
  nameGivenBy,
  nameOf,
  parentOf,
  receiverOf,
  unwrap,
  userOf,
} from './syntax.js';

export interface Bound {
  /** Of the method's name, or of the array. */
  offset: number;
  /** How many positional values there are. */
  count: number;
  /** The keys, if they are given as an object instead. */
  names?: readonly string[];
  /** How many of them may be functions instead, if the driver takes those. */
  callbacks?: number;
  /** They are given to a prepared statement, and not beside the SQL. */
  isPrepared?: boolean;
  /** It is one expression, which may be an array or an object of values, if the driver takes those. */
  mayHoldMore?: boolean;
}

const RUNS = /^(run|get|all|iterate|values|each|first|execute(Sync|Async))$/;
const CHANGES_MODE = /^(pluck|expand|raw|safeIntegers|as)$/;
const TAKES_VALUES = /^(run|get|all|each|exec|execute|(run|getAll|getFirst|getEach)(Sync|Async))$/;
const NAMES_ONE_VALUE = /(^|_)(id|uuid|name|username|email|slug|title|token|url|status|date|limit)$/i;
const NAMES_CALLBACK = /^(cb|callback)$/;
const TAKES_CALLBACK = /^(run|get|all|bind)$/;
const ONE_VALUE = /Literal$|^(Binary|Unary)Expression$/;

/** For a call whose SQL is the argument at `index`. */
export function boundBy(call: Call, index: number, module: Module, isDatabaseCall: boolean): Bound[] {
  const method = nameOf(call.callee);
  const sql = unwrap(call.arguments[index] as Node);
  const rest = call.arguments.slice(index + 1);
  if (sql.type === 'ObjectExpression') return boundInObject(sql);
  if (!isDatabaseCall) return [];
  if (rest.length === 0 && /^(prepare|query)/.test(method))
    return boundToStatement(call, module).map((bound) => ({ ...bound, isPrepared: true }));
  const isArray = rest[0] && unwrap(rest[0]).type === 'ArrayExpression';
  if (isArray) return countOf(rest.slice(0, 1), rest[0] as Node);
  return TAKES_VALUES.test(method) ? counted(method, rest, rest[0] ?? sql) : [];
}

/** `{ sql, args: [1] }` */
export function boundInObject(object: Node): Bound[] {
  const properties = object.type === 'ObjectExpression' ? object.properties : [];
  const values = properties.find(
    (each) => each.type === 'ObjectProperty' && /^(args|params|values)$/.test(nameOf(each.key)),
  );
  return values?.type === 'ObjectProperty' ? countOf([values.value], values.value) : [];
}

/** Where a prepared statement is used: in place, or through a constant, `this.field` or `statements.name`. */
function usesOf(prepare: Call, module: Module): readonly Node[] {
  const holder = userOf(prepare);
  const declaration = holder && parentOf(holder);
  if (holder?.type === 'VariableDeclarator' && declaration?.type === 'VariableDeclaration') {
    const variable = declaration.kind === 'const' ? module.variable(nameOf(holder.id), prepare) : undefined;
    return variable ? module.usesOf(variable) : [];
  }
  const name = nameGivenBy(holder);
  const home = closest(prepare, ({ type }) => type === 'ClassBody' || type === 'VariableDeclarator');
  if (!name || !home || !holder) return [prepare];
  const isField = holder.type !== 'ObjectProperty' && home.type === 'ClassBody';
  const isOnlyValue = (module.fields.get(name) ?? []).every((each) => each === holder);
  const variable = declaration && userOf(declaration) === home ? module.variable(nameGivenBy(home), home) : undefined;
  const isUse = (node: Node | undefined): node is Node => isMember(node) && nameOf(node) === name;
  if (variable) return module.usesOf(variable).map(userOf).filter(isUse);
  const receivers =
    isField && isOnlyValue ? [...module.calls.values()].flat().map(({ callee }) => receiverOf(callee)) : [];
  return receivers
    .filter(isUse)
    .filter((use) => /^this\.[#\w$]+$/.test(module.textOf(use)) && closest(use, (each) => each === home));
}

function boundToStatement(prepare: Call, module: Module): Bound[] {
  const calls = usesOf(prepare, module).flatMap((use) => {
    let call = methodCallOn(use);
    while (call && CHANGES_MODE.test(nameOf(call.callee))) call = methodCallOn(call);
    return call ?? [];
  });
  const binds = calls.filter(({ callee }) => nameOf(callee) === 'bind');
  return (binds.length > 0 ? binds : calls.filter(({ callee }) => RUNS.test(nameOf(callee)))).flatMap((call) => {
    const callee = unwrap(call.callee);
    // D1's `first` takes the name of a column.
    const given = nameOf(callee) === 'first' ? [] : call.arguments;
    return counted(nameOf(callee), given, 'property' in callee ? callee.property : call);
  });
}

/** By its name, or the type of the parameter that it is. */
function isOneValue(node: Node): boolean {
  if (NAMES_ONE_VALUE.test(nameOf(node).replace(/(?=[A-Z])/g, '_')) || /^(String|Number|now)$/.test(nameOf(node)))
    return true;
  const parameter = closest(node, isFunction)?.params.find(
    (each) => node.type === 'Identifier' && nameOf(each) === node.name,
  );
  const type = parameter?.type === 'Identifier' ? parameter.typeAnnotation : undefined;
  return type?.type === 'TSTypeAnnotation' && /^TS(String|Number|BigInt)Keyword$/.test(type.typeAnnotation.type);
}

/** The `sqlite3` package takes a function after the values, and two in `each`. */
function counted(method: string, given: readonly Node[], at: Node): Bound[] {
  const nodes = given.map(unwrap).filter((node) => !isFunction(node));
  const room = (method === 'each' ? 2 : TAKES_CALLBACK.test(method) ? 1 : 0) - (given.length - nodes.length);
  const last = room > 0 ? nodes.slice(-room) : [];
  const callbacks = last.filter((node) => /Identifier|Member|Call/.test(node.type) && !isOneValue(node));
  if (callbacks.some((node) => NAMES_CALLBACK.test(nameOf(node)))) return [];
  return countOf(nodes, at).map((bound) => ({ ...bound, callbacks: callbacks.length }));
}

function countOf(given: readonly Node[], at: Node): Bound[] {
  const offset = at.start ?? 0;
  const nodes = given.map(unwrap);
  const [first] = nodes;
  if (first?.type === 'ObjectExpression' && nodes.length === 1) {
    const names = first.properties.map((each) =>
      each.type === 'SpreadElement' || each.computed ? '' : nameOf(each.key),
    );
    return names.includes('') ? [] : [{ offset, count: 0, names }];
  }
  const isArray = first?.type === 'ArrayExpression' && nodes.length === 1;
  const values = isArray ? first.elements : nodes;
  if (values.some((node) => node?.type === 'SpreadElement')) return [];
  // A lone variable may hold an array or an object, and among others, only a name such as `ids` hints at an array.
  if (!isArray && nodes.length === 1 && first && !ONE_VALUE.test(first.type)) {
    return [{ offset, count: 1, mayHoldMore: !isOneValue(first) }];
  }
  if (!isArray && nodes.some(({ type }) => type === 'ArrayExpression' || type === 'ObjectExpression')) return [];
  const mayHoldMore =
    !isArray && nodes.some((node) => node.type === 'Identifier' && /(params|args|values|ids)$/i.test(node.name));
  return mayHoldMore ? [] : [{ offset, count: values.length }];
}
