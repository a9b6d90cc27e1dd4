// Which of a project's databases a file is likely to use.
import type { KnownSchema } from '../project/inferred/known-schema.js';
import type { Scan } from '../project/inferred/scan.js';
import type { Statement } from './statements.js';

export interface Candidates {
  /** Never empty. */
  near: readonly KnownSchema[];
  /** Tried only if none of the near ones has the statement's tables. */
  far: readonly KnownSchema[];
}

/** The schemas that the file itself defines, or else those of its package. */
export function candidateFinder(
  scan: Scan,
  schemas: readonly KnownSchema[],
  statements: readonly Statement[],
): (path: string) => Candidates {
  const packagesOf = (paths: Iterable<string>) => new Set(Array.from(paths, (path) => scan.packageOf(path)));
  const owners = schemas.map(({ files }) => [...packagesOf(files)]);
  const querying = packagesOf(statements.flatMap(({ place, isAboutRows }) => (isAboutRows ? place.file.path : [])));
  // A package's schema is its own, unless it lies above the user's, or the package makes no queries itself.
  const isInReach = (owner: string, user: string) =>
    owner === user || owner === '.' || user.startsWith(`${owner}/`) || !querying.has(owner);
  return (path) => {
    const defined = schemas.filter(({ files }) => files.has(path));
    const inReach = schemas.filter((_, index) => owners[index]?.some((each) => isInReach(each, scan.packageOf(path))));
    const near = [defined, inReach].find(({ length }) => length > 0) ?? schemas;
    return { near, far: schemas.filter((schema) => !near.includes(schema)) };
  };
}
