export interface MissingName {
  kind: 'function' | 'collation' | 'module';
  name: string;
}

const PATTERNS: Record<MissingName['kind'], RegExp> = {
  function: /(?:no such|unknown) function: (.+?)(?:\(\))?$/s,
  collation: /no such collation sequence: (.+)$/s,
  module: /(?:no such module|no such tokenizer|unknown tokenizer): (.+)$/s,
};

const REMEDIES: Record<MissingName['kind'], string> = {
  function: 'declare it in the `functions` option, or load it with `extensions`',
  collation: 'declare it in the `collations` option, or load it with `extensions`',
  module: 'load it with the `extensions` option',
};

/** What one of SQLite's messages says that the connection lacks. */
export function findMissing(message: string): MissingName | undefined {
  for (const kind of ['function', 'collation', 'module'] as const) {
    const name = PATTERNS[kind].exec(message)?.[1];
    if (name !== undefined) return { kind, name };
  }
  return undefined;
}

/** Where SQLite's message would mislead or puzzle. */
const EXPLANATIONS = new Map([
  ['SQLITE_READONLY_DIRECTORY', 'it is in WAL mode or needs a journal, and its folder cannot be written to'],
  ['SQLITE_READONLY_ROLLBACK', 'a writer crashed, and the file must be opened for writing once to recover'],
  [
    'SQLITE_IOERR_DELETE',
    'its journal cannot be deleted; on Windows, give every writer the same journal_mode, as TRUNCATE and PERSIST keep it open',
  ],
  ['Recursion limit', 'the statement is nested too deeply for the parser'],
]);

export function withRemedy(message: string, code = ''): string {
  const missing = findMissing(message);
  const remedy = missing ? REMEDIES[missing.kind] : (EXPLANATIONS.get(code) ?? EXPLANATIONS.get(message));
  return remedy ? `${message} (${remedy})` : message;
}
