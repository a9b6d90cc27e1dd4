import type { StorageClass } from './results.js';

export interface Environment {
  /** Functions that the application's own driver defines. They can be described here, not run. */
  functions?: Record<string, { types?: StorageClass[]; nullable?: boolean; aggregate?: boolean }>;
  /** Likewise for collations. */
  collations?: string[];
  /** Paths of loadable extensions. SQL's own load_extension() stays off. */
  extensions?: string[];
  /** Read an unknown "name" in a statement as a string. Default false. DDL and stored views always may. */
  doubleQuotedStrings?: boolean;
  /** The CPU time that compiling one statement may take. Default 2000; `Infinity` for no limit. Running it is not limited. */
  compileTimeoutMs?: number;
}

export interface SchemaOptions extends Environment {
  /** Schema name to path. Attached read-only, once the scripts have run. */
  attach?: Record<string, string>;
}

export interface OpenOptions extends Environment {
  write?: boolean;
  /** Create a missing file. Implies `write`. */
  create?: boolean;
  /** Schema name to path. */
  attach?: Record<string, string>;
  /** Default 5000. */
  busyTimeoutMs?: number;
}
