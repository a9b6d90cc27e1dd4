// What SQLite's messages say is wrong.

export const IS_MALFORMED = /syntax error|^incomplete input|^unrecognized token/;
export const NO_TABLE = /^no such (?:table|view): (.+?)(?: \(.*)?$/s;
export const NO_COLUMN =
  /^(?:no such column: "?|table .+ has no column named |cannot join using column )(.+?)(?:"? - .*| \(.*)?$/s;
