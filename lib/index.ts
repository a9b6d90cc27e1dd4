/// <reference lib="esnext.disposable" preserve="true" />
export type * from './database-types.js';
export { parseDeclaredType } from './declared-type.js';
export { fromSchema } from './from-schema.js';
export { sqlite } from './library.js';
export { mirror } from './mirror/mirror.js';
export { open } from './open.js';
export type * from './schema-types.js';
export { SqliteError } from './sqlite-error.js';
export { type Token, tokenize } from './tokens.js';
export type * from './types.js';
