export interface Token {
  /** Many keywords can also serve as names; `tokenizeDefinition` knows which they are in a given place. */
  kind: 'keyword' | 'name' | 'string' | 'number' | 'blob' | 'parameter' | 'operator' | 'illegal';
  /** As written. */
  text: string;
  /** A name or string without its quotes; otherwise `text`. */
  value: string;
  /** String indexes. */
  start: number;
  end: number;
}

export interface DefinitionToken extends Token {
  /** A "word" in an expression that SQLite could not resolve, as beside a missing table. It may be a string instead. */
  ambiguous: boolean;
}
