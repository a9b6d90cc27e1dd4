export interface Missing {
  kind: 'function' | 'collation' | 'module';
  name: string;
}

const PATTERNS: Record<Missing['kind'], RegExp> = {
  function: /(?:no such|unknown) function: (.+?)(?:\(\))?$/s,
  collation: /no such collation sequence: (.+)$/s,
  module: /(?:no such module|no such tokenizer|unknown tokenizer): (.+)$/s,
};

const REMEDIES: Record<Missing['kind'], string> = {
  function: 'declare it in the `functions` option, or load it with `extensions`',
  collation: 'declare it in the `collations` option, or load it with `extensions`',
  module: 'load it with the `extensions` option',
};

/** What one of SQLite's messages says that the connection lacks. */
export function findMissing(message: string): Missing | undefined {
  for (const kind of ['function', 'collation', 'module'] as const) {
    const name = PATTERNS[kind].exec(message)?.[1];
    if (name !== undefined) return { kind, name };
  }
  return undefined;
}

export function withRemedy(message: string): string {
  const missing = findMissing(message);
  return missing ? `${message} (${REMEDIES[missing.kind]})` : message;
}
