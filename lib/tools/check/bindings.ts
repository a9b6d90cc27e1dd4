// Whether a call binds as many values as its statement takes.
import type { Parameter } from '../../index.js';
import type { Bound } from '../source/bound-values.js';
import type { Fault } from './faults.js';
import type { ProjectDriver } from './project-driver.js';

/** The others leave a parameter NULL if they are given too few values. */
const REFUSE_TOO_FEW: ProjectDriver[] = ['better-sqlite3', 'bun:sqlite', 'd1', 'durable-objects', undefined];

export function bindingFault(
  parameters: readonly Parameter[],
  { count, names }: Bound,
  driver: ProjectDriver,
): Fault | undefined {
  if (names) {
    const isGiven = (name: string) => names.includes(name) || names.includes(name.slice(1));
    const missing = parameters.flatMap(({ name }) => (name && !name.startsWith('?') && !isGiven(name) ? name : []));
    const message = `no value is given for ${missing.join(', ')}`;
    if (missing.length === 0) return undefined;
    return driver === 'better-sqlite3' || driver === undefined
      ? { severity: 'error', message }
      : { severity: 'warning', message: `${message}, which leaves NULL` };
  }
  const wanted = parameters.at(-1)?.index ?? 0;
  if (count === wanted || parameters.some(({ name }) => name && !/^[?$]\d+$/.test(name))) return undefined;
  const message = `the statement takes ${wanted} ${wanted === 1 ? 'value' : 'values'}, but ${count} ${count === 1 ? 'is' : 'are'} given`;
  // With no values, Bun binds the last ones again. Tauri, which writes `$1`, passes over those that it does not need.
  const isTolerated =
    count > wanted
      ? driver === 'other' && parameters.some(({ name }) => name?.startsWith('$'))
      : !REFUSE_TOO_FEW.includes(driver) || (driver === 'bun:sqlite' && count === 0);
  return { severity: isTolerated ? 'warning' : 'error', message };
}
