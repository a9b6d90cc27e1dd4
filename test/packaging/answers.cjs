// node answers.cjs record <test/fixtures>   writes answers.json, with a binary that has passed the suite
// node answers.cjs                          checks that this platform's binary gives the very same answers
// Compilers and processors differ in the sign of `char`, the size of `long`, and the order of a call's arguments.
const assert = require('node:assert');
const { readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { fromSchema } = require('sqlite-origin');

const VALUES = [
  'SELECT 9223372036854775807, -9223372036854775808, 2147483648 * 2, 9223372036854775807 + 1',
  "SELECT 0.1 + 0.2, CAST(1e300 AS TEXT), CAST('2.5e-300' AS REAL), printf('%.15g', 1.0 / 3), round(2.675, 2)",
  `SELECT 'größe' AS "größe 😀", upper('größe'), length('😀'), unicode('😀'), hex('é'), x'00ff80'`,
  "SELECT datetime(4102444800, 'unixepoch'), json_extract('{\"é\":[1,2.5]}', '$.é[1]')",
  "SELECT 'é', nöpe",
];

function questionsIn(fixtures) {
  const read = (name) => readFileSync(join(fixtures, name), 'utf8');
  const files = readdirSync(fixtures).filter((name) => /^describe.*\.txt$/.test(name));
  const [league] = read('describe.txt').split('\n----\n');
  const described = files.map((name) => {
    const [cases, schema = league] = read(name).split('\n----\n').reverse();
    return { schema: schema.replace(/^#.*\n/gm, ''), queries: cases.match(/^[^#\s].*/gm), run: false };
  });
  return [...described, { schema: read('catalog.sql'), queries: VALUES, run: true }];
}

function answer({ schema, queries, run }) {
  const db = fromSchema(schema);
  const attempt = (sql) => {
    try {
      return run ? db.query(sql) : db.describe(sql);
    } catch ({ code, message, offset }) {
      return { code, message, offset };
    }
  };
  const asText = (_, value) => (typeof value === 'bigint' ? `${value}n` : value);
  return JSON.parse(JSON.stringify([db.schema(), ...queries.map(attempt)], asText));
}

const FILE = join(__dirname, 'answers.json');
if (process.argv[2] === 'record') {
  const recorded = questionsIn(process.argv[3]).map((question) => ({ ...question, answers: answer(question) }));
  writeFileSync(FILE, JSON.stringify(recorded));
} else {
  let described = 0;
  for (const question of JSON.parse(readFileSync(FILE, 'utf8'))) {
    for (const [index, actual] of answer(question).entries()) {
      const sql = question.queries[index - 1];
      assert.deepStrictEqual({ sql, answer: actual }, { sql, answer: question.answers[index] });
      if (actual.columns) described++;
    }
  }
  assert.ok(described > 100, `only ${described} statements were described`);
  console.log(`ok: the same answers for ${described} statements`);
}
