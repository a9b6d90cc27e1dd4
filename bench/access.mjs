// What `access` costs on new SQL: beside `describe`, and as a schema grows.
import { applications } from './applications.mjs';
import { copyOf } from './files.mjs';
import { compare, unique } from './measure.mjs';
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
