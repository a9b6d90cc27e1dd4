import type { SchemaOptions } from '../../index.js';

export interface CheckOptions extends SchemaOptions {
  /** Sources, one for each database. Without them, the schema is pieced together from what lies under `paths`. */
  schema?: readonly string[];
  /** Without it, the driver is told from the project. */
  driver?: string;
  /** Globs. */
  exclude?: readonly string[];
  /** Told of each part of a schema that could not be read. */
  onWarning?: (message: string) => void;
}

export interface CheckReport {
  /** Each schema that was used, and the files that it came from. */
  schemas: readonly { files: readonly string[]; tables: readonly string[] }[];
  /** One for each place that queries or writes rows, in the order of files and lines. */
  statements: readonly CheckedStatement[];
}

export interface CheckedStatement {
  /** From the working folder, with `/`. For an error, the line and column are the fault's; both count from 1. */
  file: string;
  line: number;
  column: number;
  /** `error` only where running it would fail. `unchecked` where we cannot tell. */
  status: 'ok' | 'error' | 'unchecked';
  /** Unless it is `ok`: the cause, and the remedy if there is one. */
  message: string | null;
  /** It runs, but not as its author meant. */
  warnings: readonly string[];
}
