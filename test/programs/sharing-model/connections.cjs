// The three kinds of connection, behind one set of calls. Run as a child process, this is the outside one.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { DatabaseSync } = require('@photostructure/sqlite');

function ours({ open }, write) {
  let db;
  return {
    open(main, far) {
      db = open(main, { write, busyTimeoutMs: 0, attach: far ? { far } : {} });
    },
    exec: (sql) => db.exec(sql),
    values: (sql) => db.query(sql).rows.flat(),
    inTransaction: () => db.inTransaction(),
    close: () => db.close(),
    use: (action) => action(db),
  };
}

// It prepares no statement, since one would keep the connection open after close() until it was collected.
function driver() {
  let db;
  const collected = [];
  return {
    open(main, far) {
      db = new DatabaseSync(main);
      db.function('collect', (value) => collected.push(value));
      try {
        if (far) db.exec(`ATTACH '${far.replaceAll("'", "''")}' AS far`);
      } catch (error) {
        db.close();
        throw error;
      }
    },
    exec: (sql) => db.exec(sql),
    values(sql) {
      db.exec(`WITH answer(value) AS (${sql}) SELECT collect(value) FROM answer`);
      return collected.splice(0);
    },
    inTransaction: () => db.isTransaction,
    close: () => db.close(),
  };
}

function outsideProcess() {
  const child = fork(__filename);
  const remotely =
    (method) =>
    async (...args) => {
      child.send([method, args]);
      const [{ result, error }] = await once(child, 'message');
      if (error) throw new Error(error);
      return result;
    };
  const calls = Object.fromEntries(Object.keys(driver()).map((method) => [method, remotely(method)]));
  return { ...calls, exit: () => child.disconnect() };
}

if (require.main === module) {
  const connection = driver();
  process.on('message', ([method, args]) => {
    try {
      process.send({ result: connection[method](...args) });
    } catch (error) {
      process.send({ error: error.message });
    }
  });
}

module.exports = { ours, driver, outsideProcess };
