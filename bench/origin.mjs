// The checkout's own build, not a published one.
import { createRequire } from 'node:module';

export const { fromSchema, mirror, open, sqlite } = createRequire(import.meta.url)('..');
