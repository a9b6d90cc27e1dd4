// One parsed file, with its variables, calls and exports indexed.
import type { Comment } from '@babel/types';
import { parseSource } from './parse.js';
import { append, type SourceFile } from './source-file.js';
import {
  type Call,
  closest,
  endOf,
  isCall,
  isFunction,
  isMember,
  type Node,
  nameOf,
  parentOf,
  startOf,
  unwrap,
  walk,
} from './syntax.js';

export interface Variable {
  /** Its identifier, where it is declared. */
  id: Node;
  scope: Node;
  /** What changes it, once that has been asked. */
  changes?: readonly Node[];
}

/** `name` is `*` for the whole module. */
export type Export = { node: Node } | { from: string; name: string };

const BLOCK = /^(Program|BlockStatement|For\w*Statement|SwitchStatement|StaticBlock|TSModuleBlock)$/;

export class Module {
  readonly file: SourceFile;
  readonly comments: readonly Comment[];
  /** By the name of the function or method. */
  readonly calls = new Map<string, Call[]>();
  readonly strings: Node[] = [];
  readonly exports = new Map<string, Export>();
  /** What `export * from` names. */
  readonly reexported: string[] = [];
  /** By function. */
  readonly returns = new Map<Node | undefined, Node[]>();
  /** What is assigned to `this.name`, by name. */
  readonly fields = new Map<string, Node[]>();
  readonly #identifiers = new Map<string, Node[]>();
  readonly #scopes = new Map<Node, Map<string, Variable>>();
  #uses = new Map<Variable | undefined, Node[]>();

  constructor(file: SourceFile) {
    const { program, comments } = parseSource(file);
    this.file = file;
    this.comments = comments ?? [];
    walk(program, (node) => {
      this.#index(node);
      this.#indexDeclaration(node);
      this.#indexExport(node);
    });
  }

  textOf(node: Node): string {
    return this.file.text.slice(startOf(node), endOf(node));
  }

  variable(name: string, from: Node): Variable | undefined {
    for (let node: Node | undefined = from; node; node = parentOf(node)) {
      const found = this.#scopes.get(node)?.get(name);
      if (found) return found;
    }
    return undefined;
  }

  /** In the order of the text. */
  usesOf(variable: Variable): readonly Node[] {
    const name = nameOf(variable.id);
    for (const id of this.#identifiers.get(name) ?? []) append(this.#uses, this.variable(name, id), id);
    this.#identifiers.delete(name);
    return (this.#uses.get(variable) ?? []).filter((use) => use !== variable.id);
  }

  #index(node: Node): void {
    if (node.type === 'Identifier') append(this.#identifiers, node.name, node);
    else if (isCall(node)) append(this.calls, nameOf(node.callee), node);
    else if (node.type === 'StringLiteral' || node.type === 'TemplateLiteral') this.strings.push(node);
    else if (node.type === 'ReturnStatement') append(this.returns, closest(node, isFunction), node);
    else if (node.type === 'AssignmentExpression' && isMember(node.left) && node.left.object.type === 'ThisExpression')
      append(this.fields, nameOf(node.left), node);
  }

  #indexDeclaration(node: Node): void {
    if (isFunction(node)) for (const parameter of node.params) this.#declare(parameter, node);
    switch (node.type) {
      case 'VariableDeclaration': {
        const scope =
          node.kind === 'var' ? closest(node, (each) => isFunction(each) || each.type === 'Program') : blockOf(node);
        for (const { id } of node.declarations) this.#declare(id, scope ?? node);
        break;
      }
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
      case 'TSEnumDeclaration':
        this.#declare(node.id, blockOf(node));
        break;
      case 'CatchClause':
        this.#declare(node.param, node);
        break;
      case 'ImportDeclaration':
        for (const { local } of node.specifiers) this.#declare(local, blockOf(node));
    }
  }

  #declare(pattern: Node | null | undefined, scope: Node): void {
    if (pattern?.type === 'Identifier') {
      const variables = this.#scopes.get(scope) ?? new Map<string, Variable>();
      if (!variables.has(pattern.name)) variables.set(pattern.name, { id: pattern, scope });
      this.#scopes.set(scope, variables);
    }
    for (const part of partsOf(pattern)) this.#declare(part, scope);
  }

  #indexExport(node: Node): void {
    if (node.type === 'ExportDefaultDeclaration') this.exports.set('default', { node: node.declaration });
    else if (node.type === 'ExportAllDeclaration') this.reexported.push(node.source.value);
    else if (node.type === 'ExportNamedDeclaration') {
      const { declaration, specifiers, source } = node;
      const declared = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
      for (const each of declared)
        if (each && 'id' in each && each.id) this.exports.set(nameOf(each.id), { node: each.id });
      for (const each of specifiers) {
        const local = each.type === 'ExportSpecifier' ? each.local : undefined;
        const target = source ? { from: source.value, name: nameOf(local) || '*' } : local && { node: local };
        if (target) this.exports.set(nameOf(each.exported), target);
      }
    } else if (node.type === 'AssignmentExpression' && isMember(node.left)) {
      const target = /^(?:module\.)?exports(?:\.([\w$]+))?$/.exec(this.textOf(node.left));
      if (target) this.exports.set(target[1] ?? 'module.exports', { node: unwrap(node.right) });
    }
  }
}

function blockOf(node: Node): Node {
  return closest(node, ({ type }) => BLOCK.test(type)) ?? node;
}

function partsOf(pattern: Node | null | undefined): readonly (Node | null)[] {
  switch (pattern?.type) {
    case 'ObjectPattern':
      return pattern.properties;
    case 'ArrayPattern':
      return pattern.elements;
    case 'ObjectProperty':
      return [pattern.value];
    case 'AssignmentPattern':
      return [pattern.left];
    case 'RestElement':
      return [pattern.argument];
    case 'TSParameterProperty':
      return [pattern.parameter];
    default:
      return [];
  }
}
