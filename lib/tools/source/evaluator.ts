// Works out as much of an expression's value as the text shows. Nothing of the project is run.
import type { ObjectExpression, TemplateLiteral } from '@babel/types';
import { valueOfCall } from './calls.js';
import { holds, isReached } from './conditions.js';
import { importOf, memberOfThis, membersOf } from './members.js';
import type { Path } from './paths.js';
import type { Program } from './program.js';
import { mentionsSql } from './sql-shapes.js';
import { type Call, endOf, isFunction, type Member, type Node, nameOf, startOf, unwrap } from './syntax.js';
import * as values from './values.js';
import { type Lazy, type LexicalScope, type Piece, UNDEFINED, UNKNOWN, type Value } from './values.js';
import { valueOfVariable } from './variables.js';

/** How far to look. A `glance` tells whether something is SQL at all, and only a `schema` is worth searching for. */
export type Reach = 'glance' | 'query' | 'schema';

const MOST_STEPS = 20_000;
const DEEPEST = 120;
const SHORT_FUNCTION = 200;
/** These give the template's text, where any other tag binds its values. */
const PLAIN_TAG = /^(raw|dedent|outdent|stripIndents?|oneLine)$/;

export class Evaluator {
  readonly program: Program;
  readonly path: Path;
  reach: Reach;

  #depth = 0;

  constructor(program: Program, path: Path, reach: Reach) {
    this.program = program;
    this.path = path;
    this.reach = reach;
  }

  evaluate(node: Node, scope: LexicalScope): Value {
    return this.nested(() => this.#evaluate(unwrap(node), scope));
  }

  /** Code can refer to itself, and double a string at each step. */
  nested(step: () => Value): Value {
    if (++this.path.steps > MOST_STEPS || this.#depth >= DEEPEST) return UNKNOWN;
    this.#depth++;
    const value = step();
    this.#depth--;
    return value;
  }

  lazy(node: Node, scope: LexicalScope): Lazy {
    return () => this.evaluate(node, scope);
  }

  /** What a function of the project returns. */
  apply(callee: Value, given: readonly Lazy[]): Value {
    if (callee.kind !== 'function') return callee.kind === 'unknown' ? callee : UNKNOWN;
    const { node, scope: outer } = callee;
    const isWorthAGlance = endOf(node) - startOf(node) < SHORT_FUNCTION || mentionsSql(outer.module.textOf(node));
    if (this.reach === 'glance' && !isWorthAGlance) return UNKNOWN;
    const scope = { module: outer.module, call: { node, values: given, outer } };
    if (node.body.type !== 'BlockStatement') return this.evaluate(node.body, scope);
    const taken = outer.module.returns.get(node)?.find((each) => isReached(this, each, node, scope));
    return taken?.type === 'ReturnStatement' && taken.argument ? this.evaluate(taken.argument, scope) : UNKNOWN;
  }

  /** One of a list's items, on each path another. */
  itemOf(list: Value, node: Node, { module }: LexicalScope): Value {
    if (list.kind !== 'list' || list.items.length === 0) return UNKNOWN;
    return this.path.each(`${module.file.path}:${startOf(node)}-${endOf(node)}`, list.items)?.() ?? UNKNOWN;
  }

  listOf(elements: readonly (Node | null)[], scope: LexicalScope): Value & { kind: 'list' } {
    let open = false;
    const items = elements.flatMap((element) => {
      if (element?.type !== 'SpreadElement') return element ? this.lazy(element, scope) : () => UNDEFINED;
      const spread = this.evaluate(element.argument, scope);
      open ||= spread.kind !== 'list' || spread.open === true;
      return spread.kind === 'list' ? spread.items : () => UNKNOWN;
    });
    return { kind: 'list', items, open };
  }

  #evaluate(node: Node, scope: LexicalScope): Value {
    if (isFunction(node)) return { kind: 'function', node, scope };
    switch (node.type) {
      case 'StringLiteral':
        return values.textAt(node.value, node, scope, 1);
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return { kind: 'constant', value: node.value };
      case 'NullLiteral':
        return { kind: 'constant', value: null };
      case 'TemplateLiteral':
        return this.#template(node, scope, false);
      case 'TaggedTemplateExpression':
        return this.#template(node.quasi, scope, !PLAIN_TAG.test(nameOf(node.tag)));
      case 'BinaryExpression':
        return node.operator === '+' ? this.#sum(node, scope) : UNKNOWN;
      case 'ConditionalExpression':
        return this.evaluate(holds(this, node.test, scope) ? node.consequent : node.alternate, scope);
      case 'LogicalExpression':
        return this.#logical(node.operator, node.left, node.right, scope);
      case 'ArrayExpression':
        return this.listOf(node.elements, scope);
      case 'ObjectExpression':
        return this.#object(node, scope);
      case 'ClassDeclaration':
      case 'ClassExpression':
      case 'TSEnumDeclaration':
        return membersOf(this, node, scope);
      case 'Identifier':
        return valueOfVariable(this, node, scope);
      case 'ThisExpression':
        return { kind: 'record', get: (name) => memberOfThis(this, node, name, scope) };
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return this.#member(node, scope);
      case 'CallExpression':
      case 'OptionalCallExpression':
        return this.#call(node, scope);
      case 'NewExpression': {
        const [items] = node.arguments;
        if (items && nameOf(node.callee) === 'Set') return this.evaluate(items, scope);
        const made = this.evaluate(node.callee, scope);
        return made.kind === 'function' ? UNKNOWN : made;
      }
      default:
        return UNKNOWN;
    }
  }

  #template({ quasis, expressions }: TemplateLiteral, scope: LexicalScope, tagged: boolean): Value {
    const { file } = scope.module;
    const pieces = quasis.flatMap((quasi, index): Piece[] => {
      const text: Piece = {
        kind: 'literal',
        text: quasi.value.cooked ?? quasi.value.raw,
        file,
        offset: startOf(quasi),
      };
      const expression = expressions[index];
      if (!expression) return [text];
      const value = this.evaluate(expression, scope);
      if (!tagged || (value.kind === 'text' && value.tagged))
        return [text, ...values.piecesOf(value, expression, scope)];
      return [text, { kind: 'parameter', text: scope.module.textOf(expression), file, offset: startOf(expression) }];
    });
    return { kind: 'text', pieces, tagged };
  }

  /** Without recursion, as a statement may be hundreds of lines joined by `+`. */
  #sum(sum: Node, scope: LexicalScope): Value {
    const nodes: Node[] = [];
    let rest = sum;
    for (; rest.type === 'BinaryExpression' && rest.operator === '+'; rest = rest.left) nodes.push(rest.right);
    const terms = [rest, ...nodes.reverse()].map((node) => ({ node, value: this.evaluate(node, scope) }));
    if (!terms.some(({ value }) => value.kind === 'text')) return UNKNOWN;
    return { kind: 'text', pieces: terms.flatMap(({ node, value }) => values.piecesOf(value, node, scope)) };
  }

  #logical(operator: string, left: Node, right: Node, scope: LexicalScope): Value {
    if (operator === '&&')
      return holds(this, left, scope) ? this.evaluate(right, scope) : { kind: 'constant', value: false };
    // A setting's default stands for the setting: `process.env.TABLE ?? 'events'`.
    if (/\benv\.\w+$/.test(scope.module.textOf(left))) return this.evaluate(right, scope);
    const value = this.evaluate(left, scope);
    const isKept =
      operator === '??' ? value.kind !== 'constant' || value.value != null : values.truthOf(value) !== false;
    if (value.kind === 'unknown' && this.path.branch(scope.module.textOf(left)) === 1)
      return this.evaluate(right, scope);
    return isKept ? value : this.evaluate(right, scope);
  }

  #object({ properties }: ObjectExpression, scope: LexicalScope): Value {
    const fields = new Map<string, Lazy>();
    let open = false;
    for (const property of properties) {
      if (property.type === 'SpreadElement') {
        const spread = this.evaluate(property.argument, scope);
        if (spread.kind !== 'record' || !spread.keys) open = true;
        else for (const key of spread.keys) fields.set(key, () => values.propertyOf(spread, key));
        continue;
      }
      const key = property.computed
        ? values.primitiveOf(this.evaluate(property.key, scope))?.value
        : nameOf(property.key);
      if (key === undefined) open = true;
      else fields.set(String(key), this.lazy(property.type === 'ObjectMethod' ? property : property.value, scope));
    }
    return values.recordOf(fields, open);
  }

  #member(node: Member, scope: LexicalScope): Value {
    const owner = this.evaluate(node.object, scope);
    if (!node.computed) return values.propertyOf(owner, nameOf(node.property));
    if (owner.kind === 'unknown') return owner;
    const key = values.primitiveOf(this.evaluate(node.property, scope));
    if (key) return values.propertyOf(owner, String(key.value));
    if (owner.kind !== 'record') return this.itemOf(owner, node.object, scope);
    const items = (owner.keys ?? []).map((name) => () => values.propertyOf(owner, name));
    return this.itemOf({ kind: 'list', items }, node.object, scope);
  }

  #call(node: Call, scope: LexicalScope): Value {
    const [first] = node.arguments;
    const isImport =
      node.callee.type === 'Import' || (node.callee.type === 'Identifier' && node.callee.name === 'require');
    if (isImport) return first?.type === 'StringLiteral' ? importOf(this, first.value, '*', scope) : UNKNOWN;
    return valueOfCall(this, node, scope);
  }
}
