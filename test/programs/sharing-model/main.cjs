// Interleaves this package, another driver and an outside process on two files, and checks them against a model:
// every acknowledged row survives, and no answer is stale. Any step may meet a lock.
// Usage: node main.cjs <first seed> <last seed> [folder of another build of the package]
const assert = require('node:assert/strict');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { driver, ours, outsideProcess } = require('./connections.cjs');
const { SCHEMA, STEPS, emptyContent, isIdle, isOurs, noteRead } = require('./steps.cjs');

const [firstSeed, lastSeed, root = join(__dirname, '../../..')] = process.argv.slice(2);
const library = require(resolve(root));
const { addon } = require(resolve(root, 'dist/binding/index.js'));

const ROUNDS_PER_SEED = 4;
const STEPS_PER_ROUND = 8;
const outside = outsideProcess();
const totals = { steps: 0, busy: 0, taken: {} };

function picker(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (choices) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return choices[(state >>> 8) % choices.length];
  };
}

/** For a while, an actor keeps to a few kinds of step. Rare sequences come up far sooner than with even odds. */
function habitsOf(pick) {
  const favourites = Object.keys(STEPS).filter((name) => pick(STEPS[name].changesLocks ? [1, 0] : [1, 0, 0, 0]));
  return ['insert', 'ask', 'end', 'endIterators', ...favourites, ...favourites];
}

function castOf(pick) {
  const [first, ...others] = [
    { name: 'ours', connection: ours(library, true) },
    { name: 'driver', connection: driver() },
    { name: 'outside', connection: outside },
    { name: 'ours again', connection: ours(library, true) },
    { name: 'ours, read-only', connection: ours(library, false), readOnly: true },
  ].map((actor) => ({ ...actor, iterators: [], columnsAtFirstRead: {} }));
  return [...new Set([first, pick(others.slice(0, 2)), ...others.filter(() => pick([true, false, false, false]))])];
}

function createFile(path, mode) {
  const connection = driver();
  connection.open(path);
  connection.exec(`PRAGMA synchronous = OFF; ${SCHEMA}; PRAGMA journal_mode = ${mode}`);
  connection.close();
  return { path, content: emptyContent() };
}

function checkFile({ path, content }) {
  const connection = driver();
  connection.open(path);
  const rows = connection.values('SELECT id FROM log ORDER BY rowid');
  const columns = connection.values("SELECT name FROM pragma_table_info('shape')");
  const integrity = connection.values('SELECT * FROM pragma_integrity_check');
  connection.close();
  assert.deepEqual({ rows, columns, integrity }, { ...content, integrity: ['ok'] }, 'commits are lost');
}

async function openFiles(actor, files, note) {
  note('opens');
  await actor.connection.open(files.main.path, files.far?.path);
  actor.databases = Object.keys(files);
  for (const database of actor.databases) await actor.connection.exec(`PRAGMA ${database}.synchronous = OFF`);
}

/** Returns the name of the step. A connection that is closed can only open. */
async function takeStep(actor, step, { files, pick, id, trace }) {
  const note = (text) => trace.push(`${id}. ${actor.name}: ${text}`);
  if (!actor.databases) return openFiles(actor, files, note);
  if (isIdle(actor)) actor.columnsAtFirstRead = {};
  const name = step ?? pick(actor.habits.filter((each) => STEPS[each].when?.(actor) ?? true));
  const database = pick(actor.databases);
  const turn = { actor, database, content: files[database].content, id, pick, note };
  // An older build may lack this call.
  turn.closeParkedFiles = () => pick([true, false]) && addon.closeParkedFiles?.();
  turn.run = (sql) => {
    note(sql);
    // Any other statement may read any of the files.
    for (const each of sql === 'BEGIN DEFERRED' ? [] : actor.databases)
      noteRead({ actor, database: each, content: files[each].content });
    return isOurs(actor) ? actor.connection.use((db) => db[pick(['exec', 'query'])](sql)) : actor.connection.exec(sql);
  };
  await STEPS[name].take(turn);
  totals.taken[name] = (totals.taken[name] ?? 0) + 1;
  return name;
}

/** On Windows a journal that another connection keeps open is in the way too. See docs/guides/beside-your-driver.md. */
function isRefusal({ message, code }, others) {
  if (/database is locked$/.test(message)) return true;
  if (process.platform !== 'win32' || !others.some((other) => other.mayKeepJournal)) return false;
  // A driver's error has only the message.
  return /^SQLITE_(IOERR_DELETE|READONLY_ROLLBACK)$/.test(code) || message === 'disk I/O error';
}

async function tryStep({ actor, step }, scene) {
  totals.steps++;
  try {
    return await takeStep(actor, step, scene);
  } catch (error) {
    const others = scene.actors.filter((each) => each !== actor);
    if (!isRefusal(error, others)) throw error;
    scene.trace.push(`${scene.trace.pop()} (busy)`);
    totals.busy++;
    if (actor.transaction && !(await actor.connection.inTransaction())) actor.transaction = undefined;
    return 'busy';
  }
}

/** Faults gather where locks change hands. So a change of locks ends a turn, and whoever is in the way often leaves. */
function whatNext(actor, outcome, actors, pick) {
  const other = pick(actors.filter((each) => each !== actor));
  if (outcome === 'busy') return { actor: other, step: other.databases && pick(['close', undefined]) };
  return { actor: STEPS[outcome]?.changesLocks ? other : pick([actor, actor, other]) };
}

async function play(seed, folder, trace) {
  const pick = picker(seed);
  const actors = castOf(pick);
  const files = {};
  for (const name of pick([['main'], ['main'], ['main', 'far']]))
    files[name] = createFile(join(folder, `${name}.db`), pick(['DELETE', 'DELETE', 'WAL']));
  let id = 0;
  const attempt = (move) => tryStep(move, { actors, files, pick, id: ++id, trace });
  try {
    for (const actor of actors) await attempt({ actor });
    for (let round = 0; round < ROUNDS_PER_SEED; round++) {
      for (const actor of actors) actor.habits = habitsOf(pick);
      let next = { actor: pick(actors) };
      for (let count = 0; count < STEPS_PER_ROUND; count++)
        next = whatNext(next.actor, await attempt(next), actors, pick);
      // Connections that no longer agree on the file would go unnoticed unless each used it before it closed.
      for (const step of ['insert', 'insert', 'read'])
        for (const actor of actors) await attempt({ actor, step: actor.readOnly ? 'read' : step });
    }
  } finally {
    for (const actor of actors) if (actor.databases) await actor.connection.close();
  }
  for (const file of Object.values(files)) checkFile(file);
}

async function main() {
  const failures = [];
  for (let seed = Number(firstSeed); seed <= Number(lastSeed); seed++) {
    const folder = mkdtempSync(join(tmpdir(), 'sqlite-origin-'));
    const trace = [];
    try {
      await play(seed, folder, trace);
    } catch (error) {
      if (failures.length === 0) console.error(`Seed ${seed}:\n${trace.join('\n')}\n`, error);
      failures.push({ seed, step: Number.parseInt(trace.at(-1), 10), error: error.message.split('\n')[0] });
    }
    rmSync(folder, { recursive: true });
  }
  outside.exit();
  console.log(JSON.stringify({ ...totals, failures }));
  process.exitCode = failures.length > 0 ? 1 : 0;
}

main();
