import { fromSchema } from '../../index.js';
import { declareDriver, withDriverFunctions } from '../drivers/index.js';
import { declaringMissing, inferSchemas, withRegistered } from '../project/inferred/infer.js';
import { KnownSchema } from '../project/inferred/known-schema.js';
import { Scan, type ScanOptions } from '../project/inferred/scan.js';
import { unitsOf } from '../project/inferred/units.js';
import { openSchema } from '../project/open-source.js';
import { compare } from '../project/sql-files.js';
import { shownPath } from '../source/list-files.js';
import { Doubts } from './doubts.js';
import { judge, judgeCommand } from './judge.js';
import { driverFinder, type ProjectDriver } from './project-driver.js';
import type { Outcome, Verdict } from './report.js';
import { type Statement, statementsOfCode, statementsOfQueryFile } from './statements.js';
import type { CheckOptions } from './types.js';

const NO_SCHEMA =
  'no schema for SQLite was found. Name a database file, a .sql file or a folder of migrations with --schema';

export function checkProject(paths: readonly string[], given: CheckOptions & ScanOptions): Outcome {
  const scan = new Scan(paths, given);
  const { units, foreign, queryFiles, warnings: unitWarnings } = unitsOf(scan);
  const sources = given.schema ?? [];
  const warnings = new Set(sources.length > 0 ? [] : unitWarnings);
  const finder = driverFinder(scan);
  const driverOf = (statement: Statement) =>
    (given.driver as ProjectDriver) ?? finder.of((statement.site ?? statement.place).file, statement.site);
  // Only libSQL adds to SQLite.
  const extending = (given.driver ? given.driver === 'libsql' : finder.all.has('libsql')) ? 'libsql' : undefined;
  const onWarning = (message: string) => warnings.add(message);
  const options = withDriverFunctions(extending, withRegistered(scan, { ...given, onWarning }));
  const schemas = sources.length > 0 ? [] : inferSchemas(scan, units, options);
  try {
    for (const source of sources) schemas.push(declaringMissing(options, (settings) => openSchema(source, settings)));
    const used = schemas
      .map(({ db, files }) => ({
        files: [...files].map(shownPath),
        tables: db.schema().tables.map(({ name }) => name),
      }))
      .filter(({ tables }) => tables.length > 0 || sources.length > 0);
    if (schemas.length === 0) schemas.push(new KnownSchema(fromSchema([], options)));

    const foreignFiles = new Set(foreign.map(({ place }) => place.file.path));
    const schemaFiles = new Set(sources.length > 0 ? used.flatMap(({ files }) => files) : []);
    const statements = [
      ...statementsOfCode(scan),
      ...queryFiles.flatMap((file) =>
        schemaFiles.has(file.path) && !/--\s*name:/.test(file.text)
          ? []
          : statementsOfQueryFile(scan, file, foreignFiles.has(file.path)),
      ),
    ];
    const ddl = { own: units.flatMap(({ steps }) => steps), foreign };
    const doubts = new Doubts(scan, schemas, sources.length > 0, ddl, statements);
    for (const { db } of schemas) declareDriver(extending, db);
    const packagesOf = new Map(
      schemas.map((schema) => [schema, [...new Set([...schema.files].map((path) => scan.packageOf(path)))]]),
    );
    const querying = new Set(
      statements.flatMap(({ place, isAboutRows }) => (isAboutRows ? scan.packageOf(place.file.path) : [])),
    );
    // A package's schema is its own, unless it lies above the user's, or makes no queries itself.
    const isInReach = (owner: string, user: string) =>
      owner === user || owner === '.' || user.startsWith(`${owner}/`) || !querying.has(owner);
    const verdicts: Verdict[] = statements.flatMap((statement) => {
      const { file } = statement.site ?? statement.place;
      const near =
        [
          schemas.filter(({ files }) => files.has(file.path) && sources.length === 0),
          schemas.filter((schema) =>
            packagesOf.get(schema)?.some((folder) => isInReach(folder, scan.packageOf(file.path))),
          ),
        ].find(({ length }) => length > 0) ?? schemas;
      const setting = {
        schemas: near,
        others: schemas.filter((schema) => !near.includes(schema)),
        driver: driverOf(statement),
        doubts,
        lacksSchema: used.length === 0 ? NO_SCHEMA : undefined,
      };
      return (statement.isAboutRows ? judge(statement, setting) : judgeCommand(statement, setting)) ?? [];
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
