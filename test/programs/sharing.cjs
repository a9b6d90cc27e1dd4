// Puts this package beside another driver on one file, and prints what an outside process then sees.
// It is a program of its own because the lock guard is set up once in a process.
const { execFileSync } = require('node:child_process');
const { DatabaseSync } = require('@photostructure/sqlite');
const { open } = require('sqlite-origin');
const { migrate } = require('sqlite-origin/migrate');
const { addon } = require('../../dist/binding/index.js');

const [path, scenario, openedFirst] = process.argv.slice(2);

function attempt(action) {
  try {
    return action() ?? 'ok';
  } catch (error) {
    return /locked/.test(error.message) ? 'busy' : error.message;
  }
}

function outside(sql) {
  const source = `const db = new (require('@photostructure/sqlite').DatabaseSync)(process.argv[1]);
    console.log((${attempt})(() => db.prepare(process.argv[2]).get()?.n)); db.close();`;
  return execFileSync(process.execPath, ['-e', source, path, sql], { encoding: 'utf8' }).trim();
}

function openDriver() {
  const driver = new DatabaseSync(path);
  driver.exec('SELECT * FROM t');
  return driver;
}

function openBoth(write) {
  const driver = openedFirst === 'driver' ? openDriver() : undefined;
  return { ours: open(path, { write, busyTimeoutMs: 0 }), driver: driver ?? openDriver() };
}

function closeForGood(ours) {
  ours.close();
  addon.closeParkedFiles();
}

const INSERT = 'INSERT INTO t VALUES (1)';
const COUNT = 'SELECT count(*) AS n FROM t';

const scenarios = {
  laterCommits() {
    const { ours, driver } = openBoth(false);
    driver.exec(INSERT);
    ours.query(COUNT);
    closeForGood(ours);
    // If the driver has lost its locks, this process takes itself for the last user and deletes the WAL.
    outside(COUNT);
    driver.exec(INSERT);
    return [outside(COUNT)];
  },
  driverHoldsLock() {
    const { ours, driver } = openBoth(true);
    driver.exec(`BEGIN IMMEDIATE; ${INSERT}`);
    const ourWrite = attempt(() => ours.exec(INSERT));
    closeForGood(ours);
    const outsideWrite = outside(INSERT);
    attempt(() => driver.exec('COMMIT'));
    return [ourWrite, outsideWrite, outside(COUNT)];
  },
  mistakenPaths() {
    const { ours, driver } = openBoth(true);
    driver.exec(`BEGIN IMMEDIATE; ${INSERT}`);
    const asExtension = attempt(() => open(path, { extensions: [path] }));
    const asMigration = attempt(() => migrate(ours, [path]));
    return [outside(INSERT), asExtension, asMigration];
  },
  weHoldLock() {
    const { ours, driver } = openBoth(true);
    ours.exec(`BEGIN IMMEDIATE; ${INSERT}`);
    const driverWrite = attempt(() => driver.exec(INSERT));
    driver.close();
    const outsideWrite = outside(INSERT);
    attempt(() => ours.exec('COMMIT'));
    return [driverWrite, outsideWrite, outside(COUNT)];
  },
};

console.log(scenarios[scenario]().join(' '));
