import { DatabaseSync } from '@photostructure/sqlite';
import fc from 'fast-check';
import { fromSchema } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Choices, numbers } from '../../soundness/choices';
import { distinctOddNames, quoteName } from '../../support/odd-names';
import { asScraped, scraped } from '../../support/pragmas';

const GAPS = [' ', ' ', '\n', ' /* CHECK (0), */ ', " -- it's UNIQUE)\n", '/**/'];
const MISLEADING = ['), CHECK (0', 'AUTOINCREMENT', "it's -- no comment", '/* REFERENCES x', 'CONSTRAINT "c" UNIQUE'];

/** Writes a table's DDL, and keeps what the catalog must say of it. */
class TableWriter {
  expected = { columns: [], checks: [], foreignKeys: [], primaryKey: null };
  uniqueNames = new Map<string, string | null>();
  implicit: boolean[] = [];

  constructor(
    readonly choose: Choices,
    readonly spareNames: string[],
  ) {}

  words(...words: (string | false)[]): string {
    return words
      .filter(Boolean)
      .map((word) => word + this.choose.pick(GAPS))
      .join('');
  }

  keyword(text: string): string {
    return this.words(...(this.choose.percent(50) ? text.toLowerCase() : text).split(' '));
  }

  name(name: string): string {
    const spellings = [quoteName(name), `\`${name.replaceAll('`', '``')}\``];
    if (!name.includes(']')) spellings.push(`[${name}]`);
    if (/^(a|B|desc|größe|📏|__proto__)+$/u.test(name)) spellings.push(name);
    return this.choose.pick(spellings);
  }

  text(): [string, string] {
    const value = this.choose.pick(MISLEADING);
    return [`'${value.replaceAll("'", "''")}'`, value];
  }

  expression(column: string): string {
    return `coalesce(${this.words(this.name(column), ',', this.text()[0])})`;
  }

  constraint(write: (name: string | null) => string): string {
    const name = this.choose.percent(50) ? (this.spareNames.pop() ?? null) : null;
    return (name === null ? '' : this.words(this.keyword('CONSTRAINT'), this.name(name))) + write(name);
  }

  check(on: string, column: string | null): string {
    return this.constraint((name) => {
      const sql = this.expression(on);
      this.expected.checks.push({ name, sql, column });
      return this.words(this.keyword('CHECK'), '(', sql, ')');
    });
  }

  reference(column: string, head: string): string {
    return this.constraint((name) => {
      const [implicit, deferred] = [this.choose.percent(50), this.choose.percent(30)];
      const onDelete = this.choose.pick(['no action', 'cascade', 'set default', 'set null', 'restrict']);
      this.implicit.push(implicit);
      this.expected.foreignKeys.push({
        name,
        columns: [column],
        references: { table: 'parent', columns: ['id'] },
        onDelete,
        deferred,
      });
      const tail = `ON DELETE ${onDelete}${deferred ? ' DEFERRABLE INITIALLY DEFERRED' : ''}`;
      return this.words(head, this.keyword('REFERENCES'), 'parent', !implicit && '(id)', this.keyword(tail));
    });
  }

  unique(columns: string[], list: string): string {
    return this.constraint((name) => {
      this.uniqueNames.set(JSON.stringify(columns), name);
      return this.words(this.keyword('UNIQUE'), list);
    });
  }

  column(column: string, first: string, mayBeUnique: boolean): string {
    const { choose } = this;
    const type = choose.pick(['', 'TEXT', 'decimal (7, 2)', 'DOUBLE PRECISION']);
    const expected = { column, declaredType: type ? { text: type } : null, default: null, generated: null };
    this.expected.columns.push(expected);
    const value = () => {
      if (column !== first && choose.percent(40)) {
        expected.generated = { sql: this.expression(first), stored: false };
        return this.words(this.keyword(type ? 'AS' : 'NOT NULL GENERATED ALWAYS AS'), '(', expected.generated.sql, ')');
      }
      const [sql, text] = this.text();
      expected.default = { sql, value: text };
      return this.words(this.keyword('DEFAULT'), sql);
    };
    const clauses = [
      value,
      () => this.check(column, column),
      () => this.reference(column, ''),
      () => this.keyword('COLLATE NOCASE'),
    ];
    if (mayBeUnique) clauses.push(() => this.unique([column], ''));
    const turn = choose.below(clauses.length);
    const written = [...clauses.slice(turn), ...clauses.slice(0, turn)].map((clause) => choose.percent(45) && clause());
    return this.words(this.name(column), type, ...written);
  }

  tableConstraints([first, second]: string[], isKeyable: boolean): string {
    const list = (...columns) => this.words('(', columns.map((column) => this.name(column)).join(this.words(',')), ')');
    const primaryKey = () =>
      this.constraint((name) => {
        this.expected.primaryKey = { name, columns: [second, first] };
        return this.words(this.keyword('PRIMARY KEY'), list(second, first));
      });
    const clauses = [
      () => this.check(first, null),
      () => this.unique([first, second], list(first, second)),
      () => this.reference(first, this.words(this.keyword('FOREIGN KEY'), list(first))),
      ...(isKeyable ? [primaryKey] : []),
    ];
    const written = clauses.flatMap((clause) => (this.choose.percent(60) ? [clause()] : []));
    return written.map((clause, index) => (index === 0 || this.choose.percent(50) ? `,${clause}` : clause)).join('');
  }
}

test('the catalog agrees with generated DDL, and with the PRAGMAs', () => {
  const property = fc.property(distinctOddNames(14), numbers(600), ([table, index, added, ...names], choices) => {
    const choose = new Choices(choices);
    const columns = names.splice(0, 3);
    const writer = new TableWriter(choose, names);
    const definitions = columns.map((column) => writer.column(column, columns[0], true)).join(',');
    // ALTER puts its column before the table's constraints, so it is written first.
    const addition = choose.percent(40) && writer.column(added, columns[0], false);
    const constraints = writer.tableConstraints(columns, !writer.expected.columns[1].generated);
    const [key, where] = [writer.expression(columns[1]), writer.expression(columns[2])];
    const script = `CREATE TABLE parent(id INTEGER PRIMARY KEY);
      CREATE TABLE ${writer.words(writer.name(table), '(', definitions, constraints, ')')};
      ${addition ? `ALTER TABLE ${writer.name(table)} ADD ${addition} NULL;` : ''}
      CREATE INDEX ${writer.words(writer.name(index), 'ON', writer.name(table), '(', key, 'DESC', ')', 'WHERE', where)};`;

    const [db, driver] = [fromSchema(script), new DatabaseSync(':memory:')];
    driver.exec(script);
    const found = db.table(table);
    expect(found, script).toMatchObject({ name: table, ...writer.expected });
    expect(found.indexes.filter(({ createdBy }) => createdBy === 'index')).toMatchObject([
      { name: index, where, keys: [{ expression: key, descending: true }] },
    ]);
    const uniques = found.indexes.filter(({ createdBy }) => createdBy === 'unique');
    const uniqueNames = uniques.map(
      ({ keys, constraintName }) => [JSON.stringify(keys.map(({ column }) => column)), constraintName] as const,
    );
    expect(new Map(uniqueNames), script).toEqual(writer.uniqueNames);
    expect(
      asScraped(found, (position) => writer.implicit[position]),
      script,
    ).toEqual(scraped(driver, table));
    db.close();
    driver.close();
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
