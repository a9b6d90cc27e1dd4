// The SQL that Kysely and Drizzle emit for nested results.
import { relations } from 'drizzle-orm';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { drizzle } from 'drizzle-orm/sqlite-proxy';
import { Kysely, SqliteDialect } from 'kysely';
import { jsonArrayFrom, jsonBuildObject, jsonObjectFrom } from 'kysely/helpers/sqlite';
import { describe, expect, test } from 'vitest';
import { Fit } from '../../soundness/json/fit';
import { memory, otherDriver } from '../../support/databases';
import { notationOf } from '../../support/json-notation';

const SCRIPT = `
  CREATE TABLE user(id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT);
  CREATE TABLE post(id INTEGER PRIMARY KEY, user_id INTEGER NOT NULL, title TEXT NOT NULL, body TEXT);
  CREATE TABLE reply(id INTEGER PRIMARY KEY, post_id INTEGER NOT NULL, user_id INTEGER, words TEXT NOT NULL);
  INSERT INTO user VALUES (1, 'Ann', NULL), (2, 'Bo', 'bo@example.com');
  INSERT INTO post VALUES (1, 1, 'First', NULL), (2, 1, 'Second', 'Text');
  INSERT INTO reply VALUES (1, 1, 2, 'Yes'), (2, 1, NULL, 'No')`;

/** Of the last column, once the rows of two versions of SQLite are seen to fit it. */
function shapeOf(sql: string, parameters: readonly unknown[]): string {
  const db = memory(SCRIPT);
  const driver = otherDriver(':memory:', { returnArrays: true });
  driver.exec(SCRIPT);
  const { columns, rows } = db.query(sql, parameters);
  const column = columns.at(-1);
  const fit = new Fit();
  for (const row of [...rows, ...driver.prepare(sql).all(...parameters)]) fit.column(row.at(-1), column);
  expect([rows.length > 0, fit.faults]).toEqual([true, []]);
  return notationOf(column.json) + (column.nullable ? '?' : '');
}

describe('Kysely', () => {
  const db = new Kysely({ dialect: new SqliteDialect({}) });
  const posts = db.selectFrom('post').whereRef('post.user_id', '=', 'user.id');
  const replies = db.selectFrom('reply').whereRef('reply.post_id', '=', 'post.id');
  const writer = db.selectFrom('user as u').whereRef('u.id', '=', 'reply.user_id').select(['u.name', 'u.email']);
  const ofUsers = (nested) => db.selectFrom('user').select(['id', nested.as('nested')]);
  const card = (eb) => jsonBuildObject({ title: eb.ref('title'), by: jsonBuildObject({ name: eb.ref('name') }) });

  test.each([
    [
      ofUsers(jsonArrayFrom(posts.select(['id', 'title as t', 'body']))),
      'array of {id: post.id, t: post.title, body: post.body?}',
    ],
    [
      ofUsers(jsonArrayFrom(posts.select('body').where('body', 'is not', null).orderBy('id').limit(3))),
      'array of {body: post.body}',
    ],
    [ofUsers(jsonObjectFrom(posts.select(['title', 'body']).limit(1))), '{title: post.title, body: post.body?}?'],
    [ofUsers(jsonObjectFrom(posts.select(db.fn.countAll().as('n')))), '{n: integer}'],
    [
      ofUsers(
        jsonArrayFrom(
          posts.select([
            'title',
            jsonArrayFrom(replies.select(['words', jsonObjectFrom(writer).as('by')])).as('replies'),
          ]),
        ),
      ),
      'array of {title: post.title, replies: quoted array of {words: reply.words, by: quoted {name: user.name, email: user.email?}?}}',
    ],
    [
      db
        .selectFrom('user')
        .leftJoin('post', 'user_id', 'user.id')
        .select((eb) => card(eb).as('card')),
      '{title: post.title?, by: {name: user.name}}',
    ],
    [
      ofUsers(jsonBuildObject({ posts: jsonArrayFrom(posts.select('title')) })),
      '{posts: maybe array of {title: post.title}}',
    ],
    [
      db
        .updateTable('user')
        .set({ name: 'Cy' })
        .returning(jsonArrayFrom(posts.select('title')).as('posts')),
      'array of {title: post.title}',
    ],
  ])('query %# has its origins and nullability', (query, shape) => {
    const { sql, parameters } = query.compile();
    expect(shapeOf(sql, parameters)).toBe(shape);
  });
});

describe('Drizzle', () => {
  const id = () => integer().primaryKey();
  const user = sqliteTable('user', { id: id(), name: text(), email: text() });
  const post = sqliteTable('post', { id: id(), user_id: integer(), title: text(), body: text() });
  const reply = sqliteTable('reply', { id: id(), post_id: integer(), user_id: integer(), words: text() });
  const byUser = (table) => ({ fields: [table.user_id], references: [user.id] });
  const schema = {
    ...{ user, post, reply },
    ofUser: relations(user, ({ many }) => ({ posts: many(post) })),
    ofPost: relations(post, ({ one, many }) => ({ author: one(user, byUser(post)), replies: many(reply) })),
    ofReply: relations(reply, ({ one }) => ({
      post: one(post, { fields: [reply.post_id], references: [post.id] }),
      author: one(user, byUser(reply)),
    })),
  };
  const { query } = drizzle(async () => ({ rows: [] }), { schema });
  const USER = '[user.id, user.name, user.email?]';
  const only = (column: string, rest = {}) => ({ columns: { [column]: true }, ...rest });

  test.each([
    [query.user.findMany({ with: { posts: true } }), 'array of [post.id, post.user_id, post.title, post.body?]'],
    [query.post.findFirst({ with: { author: true } }), `${USER}?`],
    [
      query.user.findMany({
        limit: 5,
        with: { posts: only('title', { limit: 2, orderBy: (of, { desc }) => desc(of.id) }) },
      }),
      'array of [post.title]',
    ],
    [
      query.user.findMany({
        with: { posts: only('body', { limit: 2, where: (of, { isNotNull }) => isNotNull(of.body) }) },
      }),
      'array of [post.body]',
    ],
    [
      query.user.findMany({
        with: { posts: only('title', { with: { replies: only('words', { limit: 9, with: { author: true } }) } }) },
      }),
      `array of [post.title, maybe array of [reply.words, maybe ${USER}?]]`,
    ],
    [
      query.reply.findMany({ with: { post: only('title', { with: { author: true } }) } }),
      `[post.title, maybe ${USER}?]?`,
    ],
  ])('query %# has its origins and nullability', (built, shape) => {
    const { sql, params } = built.toSQL();
    expect(shapeOf(sql, params)).toBe(shape);
  });
});
