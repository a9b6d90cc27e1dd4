// Whether a call binds as many values as its statement takes.
import type { Parameter } from '../../index.js';
import type { Bound } from '../source/bound-values.js';
import type { Fault } from './faults.js';
import type { ProjectDriver } from './project-driver.js';

/** The others leave a parameter NULL if they are given too few values. */
const REFUSE_TOO_FEW: ProjectDriver[] = ['better-sqlite3', 'd1', 'durable-objects', undefined];

export function bindingFault(
  parameters: readonly Parameter[],
  { count, names, isPrepared, callbacks = 0, mayHoldMore }: Bound,
  driver: ProjectDriver,
): Fault | undefined {
  if (mayHoldMore && driver !== 'd1' && driver !== 'durable-objects') return undefined;
  if (names) {
    const isGiven = (name: string) => names.includes(name) || names.includes(name.slice(1));
    const missing = parameters.flatMap(({ name }) => (name && !name.startsWith('?') && !isGiven(name) ? name : []));
    const message = `no value is given for ${missing.join(', ')}`;
    if (missing.length === 0) return undefined;
    return REFUSE_TOO_FEW.includes(driver)
      ? { severity: 'error', message }
      : { severity: 'warning', message: `${message}, which leaves NULL` };
  }
  const wanted = parameters.at(-1)?.index ?? 0;
  const isNamed = parameters.some(({ name }) => name && !/^[?$]\d+$/.test(name));
  const isCalledBack =
    count > wanted && count - callbacks <= wanted && (driver === 'other' || (!driver && !isPrepared));
  if (count === wanted || isCalledBack || (isNamed && count > 0)) return undefined;
  const message = `the statement takes ${wanted} ${wanted === 1 ? 'value' : 'values'}, but ${count} ${count === 1 ? 'is' : 'are'} given`;
  return { severity: isTolerated(driver, count, parameters) ? 'warning' : 'error', message };
}

function isTolerated(driver: ProjectDriver, count: number, parameters: readonly Parameter[]): boolean {
  const last = parameters.at(-1);
  // With no values Bun binds the last ones again, and with no parameters it binds nothing.
  if (driver === 'bun:sqlite') return count === 0 || !last;
  if (count < (last?.index ?? 0)) return !REFUSE_TOO_FEW.includes(driver);
  // libSQL passes over the values that it does not need, and so does Tauri, which writes `$1`.
  return driver === 'libsql' || (driver === 'other' && last?.name?.startsWith('$') === true);
}
