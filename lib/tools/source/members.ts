// What modules, classes and enums hold.
import type { Class, TSEnumDeclaration } from '@babel/types';
import type { Evaluator } from './evaluator.js';
import type { Module } from './module.js';
import { valueOfType } from './parameters.js';
import { mayLeadToSql } from './sql-shapes.js';
import { closest, endOf, isFunction, type Node, nameGivenBy, nameOf, parentOf, startOf } from './syntax.js';
import { type LexicalScope, primitiveOf, propertyOf, recordOf, UNKNOWN, type Value } from './values.js';

/** `name` is `*` for the whole module. */
export function importOf(evaluator: Evaluator, specifier: string, name: string, scope: LexicalScope): Value {
  const file = evaluator.program.resolve(specifier, scope.module.file);
  if (!file) return { kind: 'unknown', from: specifier };
  const module = evaluator.reach !== 'glance' || mayLeadToSql(file) ? evaluator.program.module(file) : undefined;
  if (!module) return UNKNOWN;
  if (name !== '*') return exportOf(evaluator, module, name) ?? UNKNOWN;
  const whole = module.exports.get('module.exports');
  if (whole && 'node' in whole) return evaluator.evaluate(whole.node, { module });
  return {
    kind: 'record',
    get: (key) => exportOf(evaluator, module, key) ?? UNKNOWN,
    keys: [...module.exports.keys()],
  };
}

function exportOf(evaluator: Evaluator, module: Module, name: string): Value | undefined {
  const found = module.exports.get(name) ?? module.exports.get('module.exports');
  if (found) {
    const value =
      'node' in found
        ? evaluator.evaluate(found.node, { module })
        : evaluator.nested(() => importOf(evaluator, found.from, found.name, { module }));
    return module.exports.has(name) || name === 'default' ? value : propertyOf(value, name);
  }
  for (const specifier of module.reexported) {
    const text = evaluator.program.resolve(specifier, module.file)?.text ?? '';
    if (!text.includes(name) && !text.includes('export *')) continue;
    const value = evaluator.nested(() => importOf(evaluator, specifier, name, { module }));
    if (value !== UNKNOWN) return value;
  }
  return undefined;
}

/** A class stands for its instances too. */
export function membersOf(evaluator: Evaluator, node: Class | TSEnumDeclaration, scope: LexicalScope): Value {
  if (node.type !== 'TSEnumDeclaration')
    return { kind: 'record', get: (name) => memberOfClass(evaluator, node, name, scope) };
  return recordOf(
    new Map(node.members.map((each) => [nameOf(each.id), evaluator.lazy(each.initializer ?? each, scope)])),
  );
}

export function memberOfThis(evaluator: Evaluator, node: Node, name: string, scope: LexicalScope): Value {
  const member = closest(node, (each) => {
    return parentOf(each)?.type === 'ClassBody' || (isFunction(each) && each.type !== 'ArrowFunctionExpression');
  });
  const owner =
    member && closest(member, ({ type }) => /^(Class(Declaration|Expression)|ObjectExpression)$/.test(type));
  return owner ? propertyOf(evaluator.evaluate(owner, scope), name) : UNKNOWN;
}

function memberOfClass(evaluator: Evaluator, node: Class, name: string, scope: LexicalScope): Value {
  const member = node.body.body.find((each) => nameGivenBy(each) === name && each.type !== 'TSDeclareMethod');
  if (isFunction(member)) {
    const method = evaluator.evaluate(member, scope);
    return member.kind === 'get' ? evaluator.apply(method, []) : method;
  }
  const assigned = (scope.module.fields.get(name) ?? [])
    .filter((each) => startOf(node) < startOf(each) && endOf(each) < endOf(node))
    .map((each) => (each.type === 'AssignmentExpression' && each.operator === '=' ? each.right : each));
  const sources = [...(member && 'value' in member && member.value ? [member.value] : []), ...assigned];
  const found = sources.map((source) => evaluator.evaluate(source, scope));
  const [only = UNKNOWN] = found;
  // An empty array or object is there to be filled, and an empty string for a subclass to set.
  const isEmpty =
    primitiveOf(only)?.value === '' ||
    (only.kind === 'list' && only.items.length === 0) ||
    (only.kind === 'record' && only.keys?.length === 0);
  if (found.length === 1 && only !== UNKNOWN && !isEmpty) return only;
  return (
    found.find((each) => each.kind === 'unknown' && each.from) ??
    (member ? valueOfType(evaluator, member, scope) : UNKNOWN)
  );
}
