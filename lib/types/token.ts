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
