// The calls in a source file that `types` types or checks.
import { siteOf } from '../../source/call-sites.js';
import { isForOtherDatabase, looksLikePostgres } from '../../source/dialects.js';
import { ignoredIn } from '../../source/ignore-comments.js';
import type { Module } from '../../source/module.js';
import type { Program } from '../../source/program.js';
import type { Place } from '../../source/source-file.js';
import { isDatabaseCall } from '../../source/sql-shapes.js';
import type { SqlText } from '../../source/sql-text.js';
import { type Node, nameOf, parentOf, receiverOf } from '../../source/syntax.js';

export interface Call {
  /** Of its first argument. */
  place: Place;
  /** Its method is one that `TypedDatabase` has. Any other is only checked. */
  isTyped: boolean;
  /** What its SQL can be. Empty if that is built at run time. */
  texts: readonly SqlText[];
  /** TypeScript gives the argument the type of its text, by which a statement is looked up. */
  hasLiteralType: boolean;
  isForOtherDatabase: boolean;
}

export function findCalls(program: Program, module: Module, methods: readonly string[]): Call[] {
  const isIgnored = ignoredIn(module);
  const calls = [...module.calls.values()].flat().flatMap((call): Call[] => {
    const [receiver, method, argument] = [receiverOf(call.callee), nameOf(call.callee), call.arguments[0]];
    const isTyped = methods.includes(method);
    if (!receiver || !argument || !(isTyped || isDatabaseCall(nameOf(receiver), method)) || isIgnored(call)) return [];
    const site = siteOf(program, module, call, argument, isTyped ? 'surely' : 'maybe');
    if (!site || (!isTyped && (site.context.isMigration || site.context.isDown))) return [];
    const { variants, unknown } = site;
    const isLiteral = hasLiteralType(argument, module);
    const isExact = unknown === undefined && variants.every(({ approximate, repeats }) => !approximate && !repeats);
    return [
      {
        place: site,
        isTyped,
        // Of SQL that grows under several conditions, not every mix can happen.
        texts: isExact && (isLiteral || variants.length <= 2) ? variants : [],
        hasLiteralType: isLiteral,
        isForOtherDatabase:
          isForOtherDatabase(site, undefined) || variants.some(({ sql }) => looksLikePostgres(site, sql)),
      },
    ];
  });
  return calls.sort((left, right) => left.place.offset - right.place.offset);
}

/** A literal, or a constant, template or choice that is made of those and has no wider type. Also `{ sql }` with one. */
function hasLiteralType(node: Node, module: Module, depth = 0): boolean {
  const isLiteral = (part: Node) => depth < 5 && hasLiteralType(part, module, depth + 1);
  switch (node.type) {
    case 'TSAsExpression':
      return module.textOf(node.typeAnnotation) === 'const' && isLiteral(node.expression);
    case 'ObjectExpression':
      return (
        depth === 0 &&
        node.properties.some(
          (each) => each.type === 'ObjectProperty' && nameOf(each.key) === 'sql' && isLiteral(each.value),
        )
      );
    case 'TemplateLiteral':
      return node.expressions.every(isLiteral);
    case 'ConditionalExpression':
      return isLiteral(node.consequent) && isLiteral(node.alternate);
    case 'Identifier': {
      const id = module.variable(node.name, node)?.id;
      const declarator = id?.type === 'Identifier' && !id.typeAnnotation ? parentOf(id) : undefined;
      if (declarator?.type !== 'VariableDeclarator') return declarator?.type === 'ImportSpecifier';
      const declaration = parentOf(declarator);
      const isConstant = declaration?.type === 'VariableDeclaration' && declaration.kind === 'const';
      return isConstant && declarator.init != null && isLiteral(declarator.init);
    }
    default:
      return node.type === 'StringLiteral' || node.type === 'NumericLiteral';
  }
}
