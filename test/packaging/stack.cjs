// Nests SQL until it is refused, which must happen before the stack ends. How the stack's end is found, and how much of
// it a call takes, differ on each platform. A worker goes first, so the addon must also outlive the thread that loaded it.
const assert = require('node:assert');
const { isMainThread, Worker } = require('node:worker_threads');

const SELECTS = [
  'SELECT a',
  'SELECT sum(a) OVER () AS a',
  `SELECT a${' + 1'.repeat(400)} AS a`,
  `SELECT ${'abs('.repeat(300)}a${')'.repeat(300)} AS a`,
];

function nestUntilRefused() {
  const { fromSchema, SqliteError } = require('sqlite-origin');
  const db = fromSchema('CREATE TABLE c0(a); INSERT INTO c0 VALUES (1)');
  for (const select of SELECTS) {
    let deepest = 0;
    assert.throws(() => {
      for (let depth = 1; ; depth *= 2) {
        const links = Array.from({ length: depth }, (_, index) => `c${index + 1} AS (${select} FROM c${index})`);
        db.query(`WITH ${links.join(', ')} SELECT a FROM c${depth}`);
        deepest = depth;
      }
    }, SqliteError);
    assert.ok(deepest >= 1, `even one level was refused: ${select.slice(0, 30)}`);
  }
  assert.deepStrictEqual(db.query('SELECT a FROM c0').rows, [[1]]);
  db.close();
}

if (isMainThread) {
  new Worker(__filename).on('exit', (status) => {
    assert.strictEqual(status, 0);
    nestUntilRefused();
    console.log('ok: deep statements are refused');
  });
} else {
  nestUntilRefused();
}
