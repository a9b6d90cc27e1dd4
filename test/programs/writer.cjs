// Commits rows one at a time and reports each, as a worker or as a process, through either SQLite.
const { writeSync } = require('node:fs');
const { isMainThread, parentPort, workerData } = require('node:worker_threads');

const { path, name, library, rows, dieAtEnd } = isMainThread ? JSON.parse(process.argv[2]) : workerData;
const report = (row) => (isMainThread ? writeSync(1, `${row}\n`) : parentPort.postMessage(row));
const WAIT_MS = 120_000;

function connect() {
  const db =
    library === 'ours'
      ? require('sqlite-origin').open(path, { write: true, busyTimeoutMs: WAIT_MS })
      : new (require('@photostructure/sqlite').DatabaseSync)(path, { timeout: WAIT_MS });
  db.exec('PRAGMA synchronous = OFF');
  return db;
}

let db = connect();
for (let index = 0; index < rows; index++) {
  // Each writer numbers its row by counting the others, so two writers at once would repeat a number.
  db.exec(`BEGIN IMMEDIATE; INSERT INTO log SELECT count(*), '${name} ${index}' FROM log; COMMIT`);
  report(`${name} ${index}`);
  if (library === 'ours' && index % 5 === 0) {
    db.close();
    require('../../dist/binding/index.js').addon.closeParkedFiles();
    db = connect();
  }
}
if (dieAtEnd) {
  // More than the cache holds, so that uncommitted pages reach the file.
  db.exec("PRAGMA cache_size = 5; BEGIN IMMEDIATE; INSERT INTO log VALUES (-1, printf('%.999999c', 'x'))");
  process.kill(process.pid, 'SIGKILL');
}
db.close();
