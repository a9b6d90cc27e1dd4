import { type Database, SqliteError } from '../../index.js';
import { type Applied, applyNext, CountFirst } from './apply.js';
import { record } from './history.js';
import { MigrationError } from './migration-error.js';
import { namesOf } from './migrations.js';
import { ParentWatch } from './parent-watch.js';
import type { Plan } from './plan.js';
import { QuotedWordWatch } from './quoted-word-watch.js';
import { inTransaction, stampOf } from './transaction.js';
import { ViewWatch } from './view-watch.js';

interface StampedPlan {
  plan: Plan;
  /** Of the database for which the plan holds. */
  stamp: string;
}

interface Commit extends Applied {
  outcome: 'adopted' | 'applied';
}

/** Carries out a plan, one transaction at a time, and makes a new one if the database changes in between. */
export function* commitEach(db: Database, first: StampedPlan, makePlan: () => StampedPlan): Generator<Commit> {
  const toCount = new Map<string, Set<string>>();
  const begin = (plan: StampedPlan) => ({
    ...plan,
    next: 0,
    watches: { views: new ViewWatch(db), parents: new ParentWatch(db), words: new QuotedWordWatch(db) },
  });
  let state = begin(first);
  // What the open transaction is doing, for an error such as "disk I/O error" that does not say.
  let activity: string | undefined;
  const takeStep = (): Commit => {
    // Another process may have got there first.
    if (stampOf(db) !== state.stamp) state = begin(makePlan());
    const { watches, next } = state;
    const { history, pending } = state.plan;
    const adopted = state.plan.adopted.splice(0);
    activity = (adopted.at(-1) ?? pending[next])?.name;
    for (const { file } of adopted) record(db, history, file);
    const commit: Commit =
      adopted.length > 0 || next === pending.length
        ? { outcome: 'adopted', names: namesOf(adopted), warnings: [] }
        : { outcome: 'applied', ...applyNext({ db, history, toCount, ...watches }, pending, next) };
    if (commit.outcome === 'applied') state.next += commit.names.length;
    state.stamp = stampOf(db);
    activity &&= `${commit.names.join(', ')}: the commit failed`;
    return commit;
  };
  do {
    let commit: Commit;
    try {
      activity = undefined;
      commit = inTransaction(db, 'BEGIN IMMEDIATE', takeStep);
    } catch (error) {
      if (!(error instanceof CountFirst)) throw during(activity, error);
      state.stamp = '';
      continue;
    }
    yield commit;
  } while (state.next < state.plan.pending.length);
}

function during(activity: string | undefined, error: unknown): unknown {
  if (!activity || !(error instanceof SqliteError) || error instanceof MigrationError) return error;
  if (error.message.startsWith(`${activity}:`)) return error;
  return new SqliteError(`${activity}: ${error.message}`, error.code, { cause: error });
}
