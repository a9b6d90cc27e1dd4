import { SqliteError } from '../../index.js';
import { positionOf } from './file-errors.js';

/** A project that could be read in more than one way. The message names the file, the cause and the remedy. */
export class ProjectError extends SqliteError {
  declare code: 'PROJECT_AMBIGUOUS';
  /** The names of the files that it is about. */
  readonly files: readonly string[];

  constructor(message: string, files: readonly string[], place?: { sql: string; offset: number }) {
    super(message, 'PROJECT_AMBIGUOUS', place);
    this.files = files;
  }
}

/** `label` is how the message calls the file, which may be by its path. */
export function refuse({ name, label }: { name: string; label: string }, fault: string): never {
  throw new ProjectError(`${label} ${fault}`, [name]);
}

export function refuseAt(file: { name: string; label: string }, sql: string, offset: number, fault: string): never {
  const { line, column } = positionOf(sql, offset);
  throw new ProjectError(`${file.label}:${line}:${column}: ${fault}`, [file.name], { sql, offset });
}
