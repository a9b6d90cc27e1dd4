import { relative } from 'node:path';
import { check } from 'sqlite-origin/check';
import { tempFolder } from '../../support/files';

export const SCHEMA = `CREATE TABLE pet (
  id INTEGER PRIMARY KEY, name TEXT NOT NULL, age INTEGER, kind TEXT NOT NULL DEFAULT 'cat' CHECK (kind IN ('cat', 'dog')));`;

/** A string is the project's one source file, beside `SCHEMA`. */
export function reportOn(project, options = {}) {
  const folder = tempFolder(typeof project === 'string' ? { 'schema.sql': SCHEMA, 'app.ts': project } : project);
  const schema = options.schema?.map((path) => `${folder}/${path}`);
  const report = check([folder], { ...options, schema });
  const inside = (path) => relative(folder, path).replaceAll('\\', '/');
  return {
    schemas: report.schemas.map(({ files, tables }) => ({ files: files.map(inside), tables })),
    statements: report.statements.map((statement) => ({ ...statement, file: inside(statement.file) })),
  };
}

/** Each statement as `ok`, `error: …`, `unchecked: …` or `warning: …`, joined by ` | `. */
export function verdictsOn(project, options = {}) {
  const words = ({ status, message, warnings }) =>
    status !== 'ok' ? `${status}: ${message}` : warnings.length > 0 ? `warning: ${warnings.join('; ')}` : 'ok';
  return reportOn(project, options).statements.map(words).join(' | ');
}

/** For a whole result of `verdictsOn`, in which each verdict starts as given. */
export function startingWith(...verdicts) {
  return new RegExp(
    `^${verdicts.map((each) => `${each.replace(/[^\w …]/g, '\\$&').replaceAll('…', '[^|]*')}[^|]*`).join('\\| ')}$`,
  );
}
