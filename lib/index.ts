/// <reference lib="esnext.disposable" preserve="true" />

export { SqliteError } from './base/sqlite-error.js';
export { fromSchema } from './from-schema.js';
export { mirror } from './mirror/mirror.js';
export { open } from './open.js';
export { type Token, tokenize } from './sql/tokens.js';
export type * from './types/access.js';
export type * from './types/database.js';
export type * from './types/lineage.js';
export type * from './types/options.js';
export type * from './types/results.js';
export type * from './types/schema.js';
export type * from './types/script-effects.js';
export type { DefinitionToken } from './types/token.js';
export { parseDeclaredType } from './wire/declared-type.js';
export { sqlite } from './wire/library.js';
