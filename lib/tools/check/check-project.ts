import { fromSchema } from '../../index.js';
import { declareDriver, withDriverFunctions } from '../drivers/index.js';
import { declaringMissing, inferSchemas, withRegistered } from '../project/inferred/infer.js';
import { KnownSchema } from '../project/inferred/known-schema.js';
import { Scan, type ScanOptions } from '../project/inferred/scan.js';
import { unitsOf } from '../project/inferred/units.js';
import { openSchema } from '../project/open-source.js';
import { compare } from '../project/sql-files.js';
import { shownPath } from '../source/list-files.js';
import { holdsSql } from '../source/sql-shapes.js';
import { Clues } from './clues.js';
import { judgeAll } from './judge.js';
import { driverFinder, type ProjectDriver } from './project-driver.js';
import { candidateFinder } from './reach.js';
import type { Outcome } from './report.js';
import { statementsOfCode, statementsOfQueryFile } from './statements.js';
import type { CheckOptions } from './types.js';

export function checkProject(paths: readonly string[], given: CheckOptions & ScanOptions): Outcome {
  const scan = new Scan(paths, given);
  const found = unitsOf(scan);
  const sources = given.schema ?? [];
  const isGiven = sources.length > 0;
  const warnings = new Set(isGiven ? [] : found.warnings);
  for (const { path } of scan.bundles.filter(holdsSql))
    warnings.add(
      `${path} looks like build output, so its SQL was not read. Name the file, or leave it out with --exclude`,
    );
  const drivers = driverFinder(scan);
  // Only libSQL adds to SQLite.
  const extending = (given.driver ? given.driver === 'libsql' : drivers.all.has('libsql')) ? 'libsql' : undefined;
  const onWarning = (message: string) => warnings.add(message);
  const options = withDriverFunctions(extending, withRegistered(scan, { ...given, onWarning }));
  const schemas = isGiven ? [] : inferSchemas(scan, found.units, options);
  try {
    for (const source of sources) schemas.push(declaringMissing(options, (settings) => openSchema(source, settings)));
    const used = schemas
      .map(({ db, files }) => ({
        files: [...files].map(shownPath),
        tables: db.schema().tables.map(({ name }) => name),
      }))
      .filter(({ tables }) => tables.length > 0 || isGiven);
    const hasSchema = used.length > 0 || schemas.some(({ removed }) => removed.size > 0);
    if (schemas.length === 0) schemas.push(new KnownSchema(fromSchema([], options)));
    for (const { db } of schemas) declareDriver(extending, db);

    const foreignFiles = new Set(found.foreign.map(({ place }) => place.file.path));
    const schemaFiles = new Set(isGiven ? used.flatMap(({ files }) => files) : []);
    const queryFiles = found.queryFiles.filter(({ path, text }) => !schemaFiles.has(path) || /--\s*name:/.test(text));
    const statements = [
      ...statementsOfCode(scan),
      ...queryFiles.flatMap((file) => statementsOfQueryFile(scan, file, foreignFiles.has(file.path))),
    ];
    const clues = new Clues({ scan, schemas, isGiven, hasSchema, units: found, statements });
    const candidatesFor = candidateFinder(scan, schemas, statements);
    const verdicts = judgeAll(statements, ({ site, place }, index) => {
      given.onProgress?.('Checking statement', index, statements.length);
      const { file } = site ?? place;
      const driver = (given.driver as ProjectDriver) ?? drivers.of(file, site);
      return { ...(isGiven ? { near: schemas, far: [] } : candidatesFor(file.path)), driver, clues };
    });
    for (const { place, message } of scan.problems)
      verdicts.push({ status: 'unchecked', place, message, warnings: [] });
    verdicts.sort(
      ({ place: left }, { place: right }) => compare(left.file.path, right.file.path) || left.offset - right.offset,
    );
    return { schemas: used, verdicts, warnings: [...warnings, ...schemas.flatMap((schema) => [...schema.warnings])] };
  } finally {
    for (const { db } of schemas) db.close();
  }
}
