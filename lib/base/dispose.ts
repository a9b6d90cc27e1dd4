/** On Node 20 a realm such as jsdom's has no `Symbol.dispose`. Babel's and esbuild's `using` then look for this one. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
