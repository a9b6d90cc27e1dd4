// usage: faults.cjs <scenario> <kind of fault> <stride>
// Runs a call again and again, with SQLite's first chance to fail taken, then its second, and so on to the last.
// Needs the sanitized build: see native/sqlite/faults.h.
const { copyFileSync, mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { fromSchema, open, SqliteError } = require('sqlite-origin');
const { addon } = require('../../../dist/binding/index.js');
const { sealedOptions } = require('../../../dist/lib/connection/options.js');

const KINDS = ['one allocation', 'all allocations', 'the time limit'];
const NO_FAULT = -1;

const TABLES = `
  CREATE TABLE team(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE COLLATE nocase, size AS (length(name)));
  CREATE TABLE player(name TEXT PRIMARY KEY, team INT REFERENCES team ON DELETE CASCADE, goals INT DEFAULT (1 + 1)
    CHECK (goals >= 0)) STRICT, WITHOUT ROWID;
  CREATE INDEX scorers ON player(team, goals + 1) WHERE goals > 0;
  CREATE VIEW totals AS SELECT t.name, sum(goals) goals FROM team t LEFT JOIN player ON team = id GROUP BY id;
  CREATE TRIGGER tidy AFTER UPDATE OF name ON team BEGIN DELETE FROM player WHERE team = new.id AND goals = 0; END;
  INSERT INTO team VALUES (1, 'red'), (2, 'blue');
  INSERT INTO player VALUES ('ann', 1, 3), ('bo', 1, 0);`;
const SCHEMA = `${TABLES} CREATE VIRTUAL TABLE notes USING fts5(body); INSERT INTO notes VALUES ('red wins');`;
const OPTIONS = { functions: { slug: { types: ['text'] } }, collations: ['natural'] };

const READ = `WITH c(n) AS (VALUES (1), (2.5) UNION SELECT goals FROM totals)
  SELECT t.*, n, rank() OVER (ORDER BY n), (SELECT max(goals) FROM player WHERE team = t.id), CAST(j.value AS TEXT)
  FROM team t JOIN c ON n >= t.id LEFT JOIN json_each('[1]') j WHERE t.name IN (SELECT name FROM totals) AND t.id <> ?`;
const WRITE = 'UPDATE team SET name = name || ? WHERE id < 9 RETURNING id, size ORDER BY id LIMIT 1';
const UPSERT = `INSERT INTO player SELECT ?, id, ? FROM totals JOIN team USING (name) WHERE true
  ON CONFLICT DO UPDATE SET goals = excluded.goals + ? RETURNING *`;
const KEYED = `SELECT p.name, t.id, 6 / (1 + 2), date('2024-01-02'), upper('a' || 'b'), iif(goals, 'some', 'none')
  FROM player p JOIN team t ON t.id = p.team WHERE p.name = ? AND goals > 0 AND t.name IN ('red', 'blue')`;
const CASCADE = 'DELETE FROM team WHERE name = ? RETURNING id';

const folder = mkdtempSync(join(tmpdir(), 'faults-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const [original, attached, copy] = ['original.db', 'attached.db', 'copy.db'].map((name) => join(folder, name));
for (const [path, sql] of [
  [original, SCHEMA],
  [attached, 'CREATE TABLE old(a); PRAGMA journal_mode = WAL'],
]) {
  const db = open(path, { create: true });
  db.exec(sql);
  db.close();
}
const image = readFileSync(original);

const contents = (db) => db.query('SELECT * FROM team LEFT JOIN player ON team = id').rows;

/** A call that makes a connection, and a question that shows whether the connection is whole. */
const opening = (connect) => () => ({
  act: connect,
  read(db) {
    const answer = [db.describe('SELECT slug(name) FROM totals'), db.hasIndex('scorers'), db.databases().length];
    db.close();
    return answer;
  },
});

/** A call on a new connection, which has nothing cached. It is asked again afterwards. */
const asking = (ask) => () => {
  const db = open(original, OPTIONS);
  return { act: () => ask(db), again: () => ask(db), db };
};

/** If the write failed, it is made again, so it must end up made exactly once. */
function writing() {
  copyFileSync(original, copy);
  const db = open(copy, { write: true });
  db.exec('PRAGMA synchronous = OFF');
  const before = JSON.stringify(contents(db));
  const act = () => db.query(WRITE, ['dish']);
  return { act, again: () => JSON.stringify(contents(db)) === before && act(), state: () => contents(db), db };
}

const SCENARIOS = {
  open: opening(() => open(original, { ...OPTIONS, attach: { attached } })),
  'open of an image': opening(() => open(image, OPTIONS)),
  fromSchema: opening(() => fromSchema(TABLES, OPTIONS)),
  describe: asking((db) => db.describe(READ)),
  'describe of writes': asking((db) => [db.describe(WRITE), db.describe(UPSERT)]),
  access: asking((db) => [db.access(READ), db.access(WRITE), db.access('SELECT * FROM notes')]),
  'keys and constants': asking((db) => [db.describe(KEYED), db.describe(CASCADE)]),
  'access of actions': asking((db) => [db.access(CASCADE), db.access(UPSERT)]),
  lineage: asking((db) => [db.lineage(WRITE), db.lineage(UPSERT), db.lineage(CASCADE)]),
  'lineage of a new table': asking((db) => db.lineage('CREATE TABLE n AS SELECT * FROM notes, (VALUES (?), (?))')),
  tokenizeDefinition: asking((db) => db.tokenizeDefinition('CREATE VIEW v AS SELECT "goals", "none" key FROM totals')),
  columns: asking((db) => db.columns('SELECT id, t.name, goals FROM team t, totals')),
  'look-ups': asking((db) => [
    db.hasColumn('totals', 'goals'),
    db.hasColumn('notes', 'body'),
    db.columnMetadata('team', 'name'),
  ]),
  schema: asking((db) => db.schema()),
  query: asking((db) => db.query("SELECT *, x'00', 1.5 || ? FROM totals, notes('red') ORDER BY 1", ['text'])),
  'query that writes': writing,
};

function sweep(scenario, kind, stride) {
  const faultPlan = Int32Array.of(KINDS.indexOf(kind), NO_FAULT);
  addon.close(addon.open({ ...sealedOptions(), faultPlan }, addon.sharedRecords()));
  const run = (chance) => {
    const { act, read = (answer) => answer, again, state, db } = SCENARIOS[scenario]();
    const result = {};
    faultPlan[1] = chance;
    try {
      result.answer = act();
    } catch (error) {
      result.error = error;
    }
    result.struck = faultPlan[1] === 0;
    faultPlan[1] = NO_FAULT;
    try {
      result.answers = [result.answer && read(result.answer), again?.()]
        .filter(Boolean)
        .map((answer) => JSON.stringify(answer));
      result.state = JSON.stringify(state?.());
    } catch (error) {
      result.laterError = error;
    }
    db?.close();
    return result;
  };

  const right = run(NO_FAULT);
  if (right.error ?? right.laterError) throw right.error ?? right.laterError;
  const report = { errors: 0, rightAnswers: 0, faults: [] };
  for (let chance = 1; ; chance += stride) {
    const { struck, error, laterError, answers, state } = run(chance);
    if (!struck) return report;
    report[error ? 'errors' : 'rightAnswers']++;
    const note = (fault) => report.faults.push(`${chance}: ${fault}`);
    if (error && !isExpected(error, kind)) note(`${error.code}: ${error.message}`);
    if (laterError) note(`afterwards: ${laterError.message}`);
    else if (state !== right.state) note(`the rows are ${state}`);
    for (const answer of answers ?? []) {
      if (answer !== right.answers[0] && !isTimedOutProblem(answer, kind)) note(difference(answer, right.answers[0]));
    }
  }
}

function isExpected(error, kind) {
  return error instanceof SqliteError && (kind === 'the time limit' ? /TOOBIG$/ : /NOMEM$/).test(error.code);
}

function isTimedOutProblem(answer, kind) {
  return kind === 'the time limit' && answer.includes('"problem":"statement is too complex');
}

function difference(answer, right) {
  let index = 0;
  while (answer[index] === right[index]) index++;
  const around = (text) => text.slice(Math.max(0, index - 40), index + 60);
  return `${around(answer)} instead of ${around(right)}`;
}

const [scenario, kind, stride] = process.argv.slice(2);
console.log(JSON.stringify(sweep(scenario, kind, Number(stride))));
