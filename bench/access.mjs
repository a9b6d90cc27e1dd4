// What `access` costs beside `describe`, on new SQL.
import { applications } from './applications.mjs';
import { copyOf } from './files.mjs';
import { compare, unique } from './measure.mjs';
import { open } from './origin.mjs';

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
