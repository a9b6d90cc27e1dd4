// usage: nesting.cjs <group> <main | worker>
// Gives a group of nested shapes to each of the calls, and prints how often each outcome came.
const { mkdtempSync, rmSync, writeSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { isMainThread, Worker } = require('node:worker_threads');
const { DatabaseSync } = require('@photostructure/sqlite');
const { fromSchema, open, SqliteError } = require('sqlite-origin');
const { CHAINS, GENERATED, HOLDERS, STATEMENTS, STORED, nest } = require('./shapes.cjs');

const SCHEMA = 'CREATE TABLE t(a); INSERT INTO t VALUES (1);';
// Some shapes multiply out, and would each take the whole of the usual limit.
const OPTIONS = { compileTimeoutMs: 200 };
const CALLS = ['describe', 'access', 'lineage', 'columns', 'query', 'exec'];
const isThorough = Boolean(process.env.SQLITE_ORIGIN_THOROUGH);
const isSanitized = Boolean(process.env.SQLITE_ORIGIN_SANITIZED);
const outcomes = { accepted: 0, tooDeep: 0, otherErrors: 0, syntaxErrors: 0 };
let turn = 0;

/** Differs from one time to the next, but not between runs. */
const one = (choices) => choices[(Math.imul(++turn, 2654435761) >>> 8) % choices.length];
const some = (choices) => (isThorough ? choices : [one(choices)]);

function attempt(label, action) {
  // After a crash, the last line says which shape it was.
  writeSync(2, `${label}\n`);
  try {
    const result = action();
    outcomes.accepted++;
    return result;
  } catch (error) {
    if (!(error instanceof SqliteError) || error.code === 'SQLITE_INTERNAL') throw error;
    if (/syntax error/.test(error.message)) outcomes.syntaxErrors++;
    else if (/too deep|too large|Recursion limit/.test(error.message)) outcomes.tooDeep++;
    else outcomes.otherErrors++;
  }
}

function call(db, name, sql) {
  if (name === 'query' && sql.includes('?')) return db.query(sql, [1]);
  return db[name](sql);
}

function tryStatement(db, label, statement, expression, calls) {
  // Not run, since a nest of subqueries can take for ever.
  const sql = statement.replace('@', () => expression);
  for (const name of calls) {
    attempt(`${name}: ${statement}: ${label}`, () => call(db, name, /query|exec/.test(name) ? `EXPLAIN ${sql}` : sql));
  }
}

/** As [times, terms]: shallow, deep by brackets alone, just within the parser's limit, and far beyond any stack. */
const SIZES = [
  [2, 2],
  [300, 0],
  [2, 950],
  [200, 900],
];

const GROUPS = {
  singles(db) {
    for (const holder of HOLDERS) {
      for (const size of SIZES) {
        for (const statement of some(STATEMENTS)) {
          tryStatement(db, `${holder} ${size}`, statement, nest([holder], ...size), some(CALLS));
        }
      }
    }
  },

  // Unless the run is thorough, each thread takes half of the pairs, or under the sanitizers a thirteenth.
  pairs(db) {
    for (const [index, pair] of HOLDERS.flatMap((outer) => HOLDERS.map((inner) => [outer, inner])).entries()) {
      if (!isThorough && index % (isSanitized ? 13 : 2) !== Number(isMainThread)) continue;
      for (const size of some([
        // The sanitizers' frames are too large for the longer sum.
        [1, isSanitized ? 95 : 950],
        [100, 900],
      ])) {
        tryStatement(db, `${pair.join(' of ')} ${size}`, one(STATEMENTS), nest(pair, ...size), [one(CALLS)]);
      }
    }
  },

  chains() {
    for (const [label, make] of Object.entries(CHAINS)) {
      const { ddl = '', sql } = make();
      const db = attempt(`fromSchema: ${label}`, () => fromSchema(SCHEMA + ddl, { compileTimeoutMs: 400 }));
      if (!db) continue;
      for (const name of ['describe', ...some(CALLS.slice(1))]) attempt(`${name}: ${label}`, () => call(db, name, sql));
      db.close();
    }
  },

  // Another driver writes the DDL straight into the file, as no SQLite would accept most of it.
  stored(bystander) {
    const folder = mkdtempSync(join(tmpdir(), 'nesting-'));
    const path = join(folder, 'stored.db');
    const driver = new DatabaseSync(path, { defensive: false });
    driver.exec(`PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF; ${SCHEMA} CREATE TABLE s(a)`);
    driver.exec('PRAGMA writable_schema = ON');
    const tryEntry = (label, type, ddl, use) => {
      // Not a prepared statement, which would keep the driver's file open after close().
      driver.exec(`UPDATE sqlite_master SET type = '${type}', tbl_name = '${/view|table/.test(type) ? 's' : 't'}',
        rootpage = ${/table|index/.test(type) ? 3 : 0}, sql = '${ddl.replaceAll("'", "''")}' WHERE name = 's'`);
      attempt(`tokenizeDefinition: ${label}`, () => bystander.tokenizeDefinition(ddl));
      const db = attempt(`open: ${label}`, () => open(path, OPTIONS));
      if (!db) return;
      attempt(`schema: ${label}`, () => db.schema());
      tryStatement(db, label, use, '', CALLS);
      db.close();
    };
    for (const holder of HOLDERS) {
      for (const size of isSanitized ? some(SIZES) : SIZES) {
        for (const [type, ddl, use] of some(STORED)) {
          tryEntry(
            `${ddl}: ${holder} ${size}`,
            type,
            ddl.replace('@', () => nest([holder], ...size)),
            use,
          );
        }
      }
    }
    for (const ddl of GENERATED) tryEntry(ddl.slice(0, 50), 'table', ddl, 'SELECT z FROM s');
    driver.close();
    // On Windows this fails if any of the refused opens has kept the file open.
    rmSync(folder, { recursive: true });
  },
};

const [group, thread] = process.argv.slice(2);
if (isMainThread && thread === 'worker') {
  // Half of the usual stack.
  new Worker(__filename, { argv: [group], resourceLimits: { stackSizeMb: 2 } });
} else {
  const db = fromSchema(SCHEMA, OPTIONS);
  GROUPS[group](db);
  console.log(JSON.stringify({ ...outcomes, stillWorks: db.query('SELECT a FROM t').rows.length === 1 }));
}
