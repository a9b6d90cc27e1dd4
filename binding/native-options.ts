// What native/addon/opening.cpp reads.

/** Bits for integer, real, text and blob, from the lowest up. */
export type TypeBits = number;

export interface NativeOptions {
  /** An absolute path, or `:memory:`. */
  path: string;
  image?: Uint8Array;
  write: boolean;
  create: boolean;
  mayTouchFiles: boolean;
  defensive: boolean;
  doubleQuotedStrings: boolean;
  busyTimeoutMs: number;
  compileTimeoutMs: number;
  functions: { name: string; types: TypeBits; nullable: boolean; aggregate: boolean }[];
  collations: string[];
  extensions: string[];
}
