// Which driver a file's statements run on.
import { posix } from 'node:path';
import { DIALECTS, type Driver } from '../drivers/lacks.js';
import type { Scan } from '../project/inferred/scan.js';
import type { Site } from '../source/call-sites.js';
import { driverOfPackage } from '../source/dialects.js';
import { append, importsOf, type SourceFile } from '../source/source-file.js';

const NAMES = Object.keys(DIALECTS);
const USES_D1 = /\bD1Database\b|\benv\.\w*DB\b[!?]?\s*\.(prepare|batch)\b/;

/** `other` is a driver that we have no data on, or one of several. Undefined is where nothing shows a driver at all. */
export type ProjectDriver = Driver | 'other' | undefined;

export function driverNameProblem(name: unknown): string | undefined {
  const isKnown = name === undefined || NAMES.some((each) => each === name);
  return isKnown ? undefined : `the driver must be one of ${NAMES.join(', ')}, not ${String(name)}`;
}

/** By the nearest evidence: the receiver, the file's imports, its package's imports and dependencies, then any package's. */
export function driverFinder(scan: Scan): {
  all: Set<string>;
  of(file: SourceFile, site: Site | undefined): ProjectDriver;
} {
  const inFile = new Map<SourceFile, string[]>();
  const inPackage = new Map<string, string[]>();
  for (const file of scan.program.files) {
    const imported = /sql/.test(file.text) ? importsOf(file).flatMap((name) => driverOfPackage(name) ?? []) : [];
    inFile.set(file, USES_D1.test(file.text) ? [...imported, 'd1'] : imported);
    for (const driver of inFile.get(file) ?? []) append(inPackage, scan.packageOf(file.path), driver);
  }
  for (const path of scan.paths.filter((each) => /^wrangler\.(toml|jsonc?)$/.test(posix.basename(each))))
    if (/^[^#/\n]*d1_databases/m.test(scan.read(path)?.text ?? '')) append(inPackage, scan.packageOf(path), 'd1');
  for (const [folder, names] of scan.dependencies)
    if (!inPackage.has(folder))
      inPackage.set(
        folder,
        names.flatMap((name) => driverOfPackage(name) ?? []),
      );
  const one = (drivers: readonly string[] = []) => (drivers.some((each) => each !== drivers[0]) ? 'other' : drivers[0]);
  const ofPackage = new Map([...inPackage].map(([folder, drivers]) => [folder, one(drivers)]));
  const ofProject = one([...ofPackage.values()].flatMap((driver) => driver ?? []));
  const of = (file: SourceFile, site: Site | undefined) => {
    const driver =
      driverOfPackage(site?.from ?? '') ??
      one(inFile.get(file)) ??
      ofPackage.get(scan.packageOf(file.path)) ??
      ofProject;
    const isStorage =
      site?.receiver === 'sql' &&
      site.method === 'exec' &&
      (driver === 'd1' || /DurableObject|SqlStorage|storage\.sql/.test(file.text));
    return (isStorage ? 'durable-objects' : driver) as ProjectDriver;
  };
  return { all: new Set([...inPackage.values()].flat()), of };
}
