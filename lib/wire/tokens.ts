import type { Unpacker } from '../../binding/unpacker.js';
import { TOKEN_KINDS, tokenize } from '../sql/tokens.js';
import type { DefinitionToken, Token } from '../types/token.js';

/** The tokens of `create`, with the kinds that the addon found for them. */
export function readDefinitionTokens(input: Unpacker, create: string): readonly DefinitionToken[] {
  const tokens = tokenize(create);
  return input.list((_, index) =>
    Object.freeze({ ...(tokens[index] as Token), kind: input.oneOf(TOKEN_KINDS), ambiguous: input.flag() }),
  );
}
