import type { Environment } from '../../index.js';

export interface Missing {
  functions: string[];
  collations: string[];
}

const NO_FUNCTION = /(?:no such|unknown) function: (.+?)(?:\(\))? \(declare it/;
const NO_COLLATION = /no such collation sequence: (.+?) \(declare it/;
const MOST_ATTEMPTS = 200;

/**
 * SQLite stops at the first function or collation that it lacks. This finds the rest by declaring each and trying
 * again, so `attempt` must have no effect that lasts.
 */
export function findAllMissing<Options extends Environment>(
  failure: unknown,
  options: Options,
  attempt: (options: Options) => unknown,
): Missing {
  const missing: Missing = { functions: [], collations: [] };
  let error = failure;
  for (let count = 0; count < MOST_ATTEMPTS && addMissing(missing, error); count++) {
    try {
      attempt({
        ...options,
        functions: { ...options.functions, ...Object.fromEntries(missing.functions.map((name) => [name, {}])) },
        collations: [...(options.collations ?? []), ...missing.collations],
      });
      break;
    } catch (next) {
      error = next;
    }
  }
  return missing;
}

/** Whether it found any that is new. */
function addMissing(missing: Missing, error: unknown): boolean {
  if (error instanceof AggregateError) return error.errors.map((each) => addMissing(missing, each)).includes(true);
  const add = (names: string[], pattern: RegExp) => {
    const name = error instanceof Error ? pattern.exec(error.message)?.[1] : undefined;
    return name !== undefined && !names.includes(name) && names.push(name) > 0;
  };
  return add(missing.functions, NO_FUNCTION) || add(missing.collations, NO_COLLATION);
}
