import { readFileSync } from 'node:fs';
import { accessing } from './file-errors.js';
import type { ProjectFile } from './layout.js';
import { numberOf } from './numbered-files.js';
import { refuse } from './project-error.js';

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
  const programs = entries.filter(({ name }) => CODE_MIGRATION.test(name) && !numbers.has(numberOf(name)));
  return programs.map((program) => {
    if (!inUse && DDL.test(accessing(program.path, () => readFileSync(program.path, 'latin1')))) {
      const remedy = 'Use a database that its own tool has built, or put its SQL in a .sql file of the same number';
      refuse(program, `changes the schema, but is a program, which cannot be run here. ${remedy}`);
    }
    return `${program.label} is not run, as it is not SQL`;
  });
}
