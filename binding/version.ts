// A plain require, so that a bundler inlines it.
export const VERSION: string = require('../../package.json').version;
