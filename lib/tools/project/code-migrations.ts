import { readFileSync } from 'node:fs';
import { accessing } from './file-errors.js';
import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';
import { numberOf } from './sql-files.js';

const CODE_MIGRATION = /^V?\d.*(?<![._]test|\.d)\.(go|py|rb|[cm]?[jt]s|java|kt|rs|php|exs)$/;
const DDL = /\b(CREATE|ALTER|DROP)\s+(UNIQUE\s+|VIRTUAL\s+)?(TABLE|INDEX|VIEW|TRIGGER)\b/i;

/**
 * goose, yoyo and others also run numbered programs, which this package cannot. Refuses one that changes the
 * schema, unless the folder is `inUse` without it, and returns a warning for the rest.
 */
export function checkCodeMigrations(
  entries: readonly { name: string; label: string; path: string }[],
  sqlFiles: readonly ProjectFile[],
  inUse: boolean,
): string[] {
  const numbers = new Set(sqlFiles.map(({ name }) => numberOf(name)));
  const programs = entries.filter(({ name }) => CODE_MIGRATION.test(name));
  return programs.flatMap((program) => {
    const hasDdl = () => DDL.test(accessing(program.path, () => readFileSync(program.path, 'latin1')));
    // One with the number of a .sql file is that file's hook or wrapper.
    if (numbers.has(numberOf(program.name))) {
      if (inUse || !hasDdl()) return [];
    } else if (!inUse && hasDdl()) {
      const remedy = 'Use a database that its own tool has built, or put its SQL in a .sql file of the same number';
      refuse(program, `changes the schema, but is a program, which cannot be run here. ${remedy}`);
    }
    return `${program.label} is not run, as it is not SQL`;
  });
}
