// What a connection may do next, and what the model makes of it. A step throws if SQLite refuses it.
const assert = require('node:assert/strict');

/** All that has been acknowledged of one file. Its table `shape` gains columns, and `log` gains rows. */
const emptyContent = () => ({ rows: [], columns: ['c0'] });
const SCHEMA = 'CREATE TABLE log(id); CREATE TABLE shape(c0); INSERT INTO shape VALUES (1), (2), (3)';

const namesOf = ({ columns }) => columns.map(({ name }) => name);
const QUESTIONS = {
  describe: (db, database) => namesOf(db.describe(`SELECT * FROM ${database}.shape`)),
  columns: (db, database) => namesOf({ columns: db.columns(`SELECT * FROM ${database}.shape`) }),
  table: (db, database) => db.table('shape', { database }).columns.map(({ column }) => column),
  schema: (db, database) => db.schema({ database }).tables[1].columns.map(({ column }) => column),
  hasColumn: (db, database, candidates) => candidates.filter((name) => db.hasColumn('shape', name, { database })),
};

const isOurs = (actor) => actor.connection.use !== undefined;
const isIdle = (actor) => !actor.transaction && actor.iterators.length === 0;
const canWrite = (actor) => !actor.readOnly;

/** From now on, the actor's transaction may keep to a snapshot of the file. */
function noteRead({ actor, database, content }) {
  actor.columnsAtFirstRead[database] ??= content.columns.length;
}

async function change(turn, sql, list, item) {
  const { actor, database, content, run } = turn;
  await run(sql);
  if (actor.transaction) actor.transaction.push({ database, list, item, content });
  else content[list].push(item);
}

function pendingOf({ actor, database }, list) {
  const pending = (actor.transaction ?? []).filter((each) => each.database === database && each.list === list);
  return pending.map(({ item }) => item);
}

/** Each has `when` it can be taken, and what it does. Those that change how the file is locked are favoured. */
const STEPS = {
  insert: {
    when: canWrite,
    take: (turn) => change(turn, `INSERT INTO ${turn.database}.log VALUES (${turn.id})`, 'rows', turn.id),
  },
  alter: {
    when: canWrite,
    take: (turn) => change(turn, `ALTER TABLE ${turn.database}.shape ADD c${turn.id}`, 'columns', `c${turn.id}`),
  },
  read: {
    async take(turn) {
      const { actor, database, content, note } = turn;
      note(`reads ${database}.log`);
      noteRead(turn);
      const rows = await actor.connection.values(`SELECT id FROM ${database}.log ORDER BY rowid`);
      const latest = [...content.rows, ...pendingOf(turn, 'rows')];
      assert.deepEqual(rows, isIdle(actor) ? latest : latest.slice(0, rows.length), 'rows are lost or stale');
    },
  },
  ask: {
    when: isOurs,
    take(turn) {
      const { actor, database, content, pick, note } = turn;
      const question = pick(Object.keys(QUESTIONS));
      note(`asks ${question} of ${database}`);
      const latest = [...content.columns, ...pendingOf(turn, 'columns')];
      const answer = actor.connection.use((db) => QUESTIONS[question](db, database, latest));
      // Only a transaction that has read the file may lag behind, and no further than that read.
      const fewest = (actor.transaction && actor.columnsAtFirstRead[database]) || latest.length;
      assert.deepEqual(answer, latest.slice(0, Math.max(fewest, answer.length)), 'an answer is stale');
    },
  },
  journalMode: {
    changesLocks: true,
    when: (actor) => canWrite(actor) && isIdle(actor),
    async take({ actor, database, pick, run }) {
      const mode = pick(['WAL', 'WAL', 'WAL', 'WAL', 'DELETE', 'TRUNCATE', 'PERSIST', 'MEMORY']);
      // Unpatched, SQLite loses rows unless it reads first: see binding/scripts/patches/leaving-wal.mjs.
      if (mode !== 'WAL' && !isOurs(actor)) await run(`SELECT count(*) FROM ${database}.log`);
      actor.mayKeepJournal ||= mode === 'TRUNCATE' || mode === 'PERSIST';
      return run(`PRAGMA ${database}.journal_mode = ${mode}`);
    },
  },
  lockingMode: {
    when: canWrite,
    take: ({ database, pick, run }) => run(`PRAGMA ${database}.locking_mode = ${pick(['EXCLUSIVE', 'NORMAL'])}`),
  },
  // Exclusive mode takes effect with the next write.
  writeExclusively: {
    changesLocks: true,
    when: canWrite,
    async take(turn) {
      await STEPS.read.take(turn);
      await turn.run(`PRAGMA ${turn.database}.locking_mode = EXCLUSIVE`);
      await STEPS.insert.take(turn);
    },
  },
  checkpoint: {
    when: (actor) => canWrite(actor) && isIdle(actor),
    async take({ database, pick, run }) {
      // If SQLite has entered WAL mode, not read, and failed to leave again, a checkpoint gives an I/O error.
      await run(`SELECT count(*) FROM ${database}.log`);
      await run(`PRAGMA ${database}.wal_checkpoint(${pick(['PASSIVE', 'FULL', 'RESTART', 'TRUNCATE'])})`);
    },
  },
  vacuum: {
    when: (actor) => canWrite(actor) && isIdle(actor),
    take: ({ database, run }) => run(`VACUUM ${database}`),
  },
  begin: {
    when: (actor) => !actor.transaction,
    async take({ actor, pick, run }) {
      await run(`BEGIN ${canWrite(actor) ? pick(['DEFERRED', 'IMMEDIATE', 'EXCLUSIVE']) : 'DEFERRED'}`);
      actor.transaction = [];
    },
  },
  end: {
    when: (actor) => actor.transaction !== undefined,
    async take({ actor, pick, run }) {
      const verb = pick(['COMMIT', 'COMMIT', 'ROLLBACK']);
      await run(verb);
      for (const { content, list, item } of verb === 'COMMIT' ? actor.transaction : []) content[list].push(item);
      actor.transaction = undefined;
    },
  },
  iterate: {
    when: isOurs,
    take(turn) {
      const { actor, database, note } = turn;
      note(`opens an iterator on ${database}`);
      noteRead(turn);
      actor.iterators.push(actor.connection.use((db) => db.iterate(`SELECT c0 FROM ${database}.shape`)));
    },
  },
  endIterators: {
    when: (actor) => actor.iterators.length > 0,
    take({ actor, note }) {
      note('ends its iterators');
      for (const iterator of actor.iterators.splice(0)) iterator.return();
    },
  },
  close: {
    changesLocks: true,
    async take({ actor, note, closeParkedFiles }) {
      note('closes');
      await actor.connection.close();
      Object.assign(actor, { databases: undefined, transaction: undefined, iterators: [], mayKeepJournal: false });
      closeParkedFiles();
    },
  },
};

module.exports = { SCHEMA, STEPS, emptyContent, isIdle, isOurs, noteRead };
