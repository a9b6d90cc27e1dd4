// What `access` costs on new SQL: beside `describe`, and as a schema grows. Also what `lineage` costs beside it.
import { applications } from './applications.mjs';
import { copyOf } from './files.mjs';
import { compare, takeTurns, unique } from './measure.mjs';
import { fromSchema, open } from './origin.mjs';

const STATEMENTS = {
  'A query that joins two tables':
    'SELECT title, name FROM purchase p JOIN customer c ON c.id = customer_id WHERE price > ',
  'An UPDATE of a column with a CHECK': "UPDATE purchase SET status = 'open' WHERE id = ",
  'An INSERT with a foreign key': "INSERT INTO shipment (amount, happened_at, purchase_id) SELECT 1, 'now', ",
  'A DELETE that cascades': 'DELETE FROM purchase WHERE id = ',
};

/** For each statement, how many times as long it takes on a read-only connection and on a writable one. */
export function measureAccess() {
  const [{ path }] = applications();
  const databases = [false, true].map((write) => open(copyOf(path), { write }));
  const ratio = (db, sql) => {
    const { access, describe } = compare(
      { access: () => db.access(sql + unique()), describe: () => db.describe(sql + unique()) },
      { batch: 50, roundMs: 40 },
    );
    return access / describe;
  };
  return Object.entries(STATEMENTS).map(([label, sql]) => [label, databases.map((db) => ratio(db, sql))]);
}

const WRITES = {
  'An UPDATE of a column with a CHECK': STATEMENTS['An UPDATE of a column with a CHECK'],
  'An INSERT with a foreign key': STATEMENTS['An INSERT with a foreign key'],
  'A DELETE that cascades': STATEMENTS['A DELETE that cascades'],
  'An UPDATE with FROM':
    'UPDATE purchase SET title = name || title FROM customer c WHERE c.id = customer_id AND price > ',
  'An upsert of 100 rows': `INSERT INTO shipment (id, amount, happened_at, purchase_id)
    VALUES ${Array(100).fill('(?, ?, ?, ?)')} ON CONFLICT DO UPDATE SET amount = amount + excluded.amount + `,
  'An UPDATE with a trigger that logs it': 'UPDATE audited SET name = ?, email = ? WHERE id = ',
};

const AUDIT = `CREATE TABLE audited (id INTEGER PRIMARY KEY, name, email); CREATE TABLE audit (id, was, now);
  CREATE TRIGGER logged AFTER UPDATE ON audited
  BEGIN INSERT INTO audit VALUES (new.id, json_array(old.name, old.email), json_array(new.name, new.email)); END`;

/** For each statement, how many times as much CPU time `lineage` takes as `access`. */
export function measureLineage() {
  const [{ path }] = applications();
  const db = open(copyOf(path), { write: true });
  db.exec(AUDIT);
  const timeOf = (method, sql) => {
    const start = process.cpuUsage();
    for (let count = 0; count < 1000; count++) db[method](sql + unique());
    const { user, system } = process.cpuUsage(start);
    return user + system;
  };
  return Object.entries(WRITES).map(([label, sql]) => {
    const { access, lineage } = takeTurns(['access', 'lineage'], 15, (method) => timeOf(method, sql));
    return [label, lineage / access];
  });
}

/** For each count, the milliseconds for a DELETE on a table with so many children, whose triggers each update it. */
export function measureAccessGrowth(counts = [300, 3000]) {
  const child = (_, index) => `CREATE TABLE child${index} (parent REFERENCES parent ON DELETE CASCADE);
    CREATE TRIGGER gone${index} AFTER DELETE ON child${index}
    BEGIN UPDATE parent SET children = children - 1 WHERE id = old.parent; END;`;
  return counts.map((length) => {
    const children = Array.from({ length }, child).join('');
    const db = fromSchema(`CREATE TABLE parent (id INTEGER PRIMARY KEY, children); ${children}`);
    const { access } = compare(
      { access: () => db.access(`DELETE FROM parent WHERE id = ${unique()}`) },
      { roundMs: 0 },
    );
    db.close();
    return [length, access / 1000];
  });
}
