import { optionalArray, optionalRecord, pathIfUrl, wrongType } from '../../base/arguments.js';
import { checkOptionNames } from '../../base/option-names.js';
import { checkProject } from './check-project.js';
import { driverNameProblem } from './project-driver.js';
import { reportOf } from './report.js';
import type { CheckOptions, CheckReport } from './types.js';

export type { CheckedStatement, CheckOptions, CheckReport } from './types.js';

/**
 * Finds the SQL in a project's source code and query files, and says which statements would fail. It runs none of the
 * project's code, and writes nothing.
 *
 * @example
 * const { statements } = check(['.']);
 * statements.filter(({ status }) => status === 'error').length; // 1
 * @throws {SqliteError} If a path does not exist, or a source in `schema` cannot be opened.
 * @throws {TypeError} If an argument has the wrong type, or the driver is unknown.
 */
export function check(paths: readonly string[], options: CheckOptions = {}): CheckReport {
  if (!Array.isArray(paths)) throw wrongType('the paths', 'an array', paths);
  checkOptionNames(optionalRecord(options, 'the options'), ['schema', 'driver', 'exclude', 'onWarning']);
  const problem = driverNameProblem(options.driver);
  if (problem) throw new TypeError(problem);
  const { onWarning } = options;
  if (onWarning !== undefined && typeof onWarning !== 'function') throw wrongType('onWarning', 'a function', onWarning);
  const [schema, exclude] = [stringsOf(options.schema, 'schema'), stringsOf(options.exclude, 'exclude')];
  const outcome = checkProject(stringsOf(paths, 'the paths'), { ...options, schema, exclude });
  for (const warning of outcome.warnings) onWarning?.(warning);
  return reportOf(outcome);
}

function stringsOf(list: unknown, what: string): string[] {
  return optionalArray(list, what)
    .map(pathIfUrl)
    .map((item) => {
      if (typeof item !== 'string') throw wrongType(`each of ${what}`, 'a string', item);
      return item;
    });
}
