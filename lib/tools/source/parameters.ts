// The value of a function's parameter: from the call in hand, from the list that it is mapped over, or from its callers.
import { isInDownStep } from './context.js';
import type { Evaluator, Reach } from './evaluator.js';
import type { Module } from './module.js';
import type { Program } from './program.js';
import { append, type SourceFile } from './source-file.js';
import * as syntax from './syntax.js';
import { type FunctionNode, isCall, type Node, nameOf, startOf } from './syntax.js';
import { type LexicalScope, UNDEFINED, UNKNOWN, type Value } from './values.js';

const ITERATES = /^(forEach|map|flatMap|filter|some|every)$/;

export function valueOfParameter(evaluator: Evaluator, node: FunctionNode, index: number, scope: LexicalScope): Value {
  for (let { call } = scope; call; call = call.outer.call)
    if (call.node === node) return call.values[index]?.() ?? UNDEFINED;
  const user = syntax.userOf(node);
  const list = isCall(user) && ITERATES.test(nameOf(user.callee)) ? syntax.receiverOf(user.callee) : undefined;
  if (list) return index === 0 ? evaluator.itemOf(evaluator.evaluate(list, scope), node, scope) : UNKNOWN;

  const key = `callers of ${scope.module.file.path}:${startOf(node)}`;
  if (evaluator.reach === 'glance' && !evaluator.path.answers.has(key)) return UNKNOWN;
  const callers = callersOf(evaluator, node, scope);
  const caller = callers.length > 0 ? evaluator.path.each(key, callers) : undefined;
  const module = caller && (caller.file === scope.module.file ? scope.module : evaluator.program.module(caller.file));
  const call = caller && module?.calls.get(syntax.functionName(node))?.[caller.index];
  if (!module || !call) return UNKNOWN;
  evaluator.path.caller = { file: module.file, offset: startOf(call) };
  const { items, open } = evaluator.listOf(call.arguments, module === scope.module ? scope : { module });
  return open ? UNKNOWN : (items[index]?.() ?? UNDEFINED);
}

interface Caller {
  file: SourceFile;
  /** Among that file's calls of the name. */
  index: number;
}

const callersInProgram = new WeakMap<Program, Map<string, Caller[]>>();

const callersByReach: Record<Reach, WeakMap<Node, Caller[]>> = {
  glance: new WeakMap(),
  query: new WeakMap(),
  schema: new WeakMap(),
};

/** Every path through an expression asks again. */
function callersOf(evaluator: Evaluator, node: FunctionNode, scope: LexicalScope): Caller[] {
  const known = callersByReach[evaluator.reach];
  const callers = known.get(node) ?? findCallers(evaluator, node, scope);
  known.set(node, callers);
  return callers;
}

/** Other files are searched only for the sake of the schema. Otherwise a function that they can call has none. */
function findCallers({ program, reach }: Evaluator, node: FunctionNode, { module }: LexicalScope): Caller[] {
  const name = syntax.functionName(node);
  if (!name) return [];
  const variable = module.variable(name, node);
  const isPrivate =
    node.type === 'ClassPrivateMethod' || (node.type === 'ClassMethod' && node.accessibility === 'private');
  const isOnlyCalled = variable && module.usesOf(variable).every((use) => isCall(syntax.userOf(use)));
  const isLocal = isPrivate || (isOnlyCalled && !module.exports.has(name));
  const isUndoing = (call: Node, home: Module) => isInDownStep(call, home) && !isInDownStep(node, module);
  const own = (module.calls.get(name) ?? []).flatMap((call, index) => {
    const isSame = syntax.receiverOf(call.callee) ? !variable : module.variable(name, call) === variable;
    const counts = isSame && !syntax.closest(call, (each) => each === node) && !isUndoing(call, module);
    return counts ? [{ file: module.file, index }] : [];
  });
  if (isLocal) return own;
  if (reach === 'query') return [];

  const known = callersInProgram.get(program) ?? new Map<string, Caller[]>();
  callersInProgram.set(program, known);
  if (!known.has(name)) {
    known.set(name, []);
    for (const file of program.files) {
      const other = file.text.includes(`${name}(`) ? program.module(file) : undefined;
      for (const [index, call] of (other?.calls.get(name) ?? []).entries()) {
        const id = other?.variable(name, call)?.id;
        const isItsOwn = id && /^FunctionDeclaration$/.test(syntax.parentOf(id)?.type ?? '');
        if (other && !isItsOwn && !isInDownStep(call, other)) append(known, name, { file, index });
      }
    }
  }
  return [...own, ...(known.get(name) ?? []).filter(({ file }) => file !== module.file)];
}

/** What a type says: `order: 'ASC' | 'DESC'`, or `client: PoolClient` with the package that it is from. */
export function valueOfType(evaluator: Evaluator, node: Node, scope: LexicalScope): Value {
  const annotation = 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
  const types = type?.type === 'TSUnionType' ? type.types : type ? [type] : [];
  const items = types.flatMap((each) => (each.type === 'TSLiteralType' ? evaluator.lazy(each.literal, scope) : []));
  if (items.length > 0 && items.length === types.length) return evaluator.itemOf({ kind: 'list', items }, node, scope);
  const [, imported, name = ''] =
    /^(?:import\(['"](.*?)['"]\)|(\w*))/.exec(type ? scope.module.textOf(type) : '') ?? [];
  const id = scope.module.variable(name, node)?.id;
  const declaration = id && syntax.closest(id, ({ type }) => type === 'ImportDeclaration');
  const from = imported ?? (declaration?.type === 'ImportDeclaration' ? declaration.source.value : undefined);
  return from === undefined || from.startsWith('.') ? UNKNOWN : { kind: 'unknown', from };
}
