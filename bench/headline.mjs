// The comparisons with better-sqlite3.
import { checkColumn, checkDescribe, checkRows } from './agreement.mjs';
import { copyOf, musicStore } from './files.mjs';
import { compare, respelled, unique } from './measure.mjs';
import { open } from './origin.mjs';
import { Scraper } from './scraper.cjs';

export const joinQuery = (least) =>
  `SELECT t.TrackId, t.Name, t.Composer, t.UnitPrice, al.AlbumId, al.Title, ar.Name AS Artist, g.Name AS Genre
   FROM Track t JOIN Album al ON al.AlbumId = t.AlbumId JOIN Artist ar ON ar.ArtistId = al.ArtistId
   LEFT JOIN Genre g ON g.GenreId = t.GenreId WHERE t.Milliseconds > ${least}`;

const ROWS = 'SELECT * FROM Track LIMIT 3500';

export function measureQueries(journalMode) {
  const file = musicStore(journalMode);
  const [db, scraper] = [open(copyOf(file)), new Scraper(copyOf(file))];
  const seenSql = joinQuery(0);
  const columns = db.table('Track').columns.map(({ column }) => column);
  checkDescribe(db, scraper, seenSql);
  checkRows(db, scraper, ROWS);
  for (const column of columns) checkColumn(db, scraper, 'Track', column);

  const fresh = () => joinQuery(unique());
  const nextColumn = () => columns[unique() % columns.length];
  // 17 letters have more spellings than the cache has room for.
  const spellings = Array.from({ length: 1 << 17 }, () => respelled('Track Milliseconds').split(' '));
  const nextSpelling = () => spellings[unique() % spellings.length];
  const raw = scraper.db.prepare(ROWS).raw();
  const batch = { batch: 50 };
  return {
    unseen: compare(
      {
        ours: () => db.describe(fresh()),
        theirs: () => scraper.describe(fresh()),
        bare: () => scraper.db.prepare(fresh()).columns(),
      },
      batch,
    ),
    seen: compare({ ours: () => db.describe(seenSql), theirs: () => scraper.describe(seenSql) }, batch),
    column: compare(
      {
        ours: () => db.columnMetadata('Track', nextColumn()),
        theirs: () => scraper.columnMetadata('Track', nextColumn()),
      },
      batch,
    ),
    unseenColumn: compare(
      { ours: () => db.columnMetadata(...nextSpelling()), theirs: () => scraper.columnMetadata(...nextSpelling()) },
      batch,
    ),
    rows: compare({ ours: () => db.query(ROWS), theirs: () => raw.all() }),
  };
}

/** Opens a file and calls `read`, and returns the clean-up. */
export function opening(path, read) {
  const db = open(path);
  read?.(db);
  return () => db.close();
}

export const readSchema = (path) => opening(path, (db) => db.schema());
