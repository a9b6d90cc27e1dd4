import { setImmediate } from 'node:timers/promises';
import { fromSchema, type Lineage } from 'sqlite-origin';
import { FUNCTIONS, generateTables, type Table, VIRTUAL_TABLES } from '../access/schemas';
import { adapted, Statements } from '../access/statements';
import { type Choices, SeededChoices } from '../choices';
import { DIFFERS_IN_LIBSQL } from '../drivers';
import { Copies } from './copies';
import { Field } from './field';
import { Markers } from './markers';

const STATEMENTS_PER_SCHEMA = 60;
const STATEMENTS_PER_FILL = 10;
const STATEMENTS_PER_SAMPLE = 20;
const FILLS_PER_SAMPLE = 25;
const MOST_SAMPLED_TARGETS = 100;

/** libSQL cannot be given functions. */
const withoutFunctions = (sql: string) =>
  sql.replace(new RegExp(`(${FUNCTIONS.join('|')})\\(`, 'g'), 'coalesce(NULL, ');
const nameOf = ({ table, column }) => `${table}.${column}`;

/** Turns some small literals into parameters. */
function withParameters(choose: Choices, sql: string): { sql: string; count: number } {
  let count = 0;
  const text = sql.replace(/(?<=[(,]|= )[0-5](?=[),]| WHERE| FROM|$)/g, (literal) =>
    choose.percent(50) ? `?${++count}` : literal,
  );
  return { sql: text, count };
}

function claimsOf({ targets }: Lineage): Map<string, string[]> {
  return new Map(
    targets.map((target) => [
      nameOf(target),
      [...target.sources.map(nameOf), ...target.parameters.map((index) => `?${index}`)],
    ]),
  );
}

export class Oracle {
  readonly faults: string[] = [];
  readonly tally = { statements: 0, refused: 0, arrivals: { ours: 0, libSQL: 0 } };
  /** In a sample of statements that only copy: the targets that were given a value, and those whose every source came. */
  readonly precision = { targets: 0, exact: 0 };

  /** `doctor` spoils the answers, to show that the oracle notices. */
  constructor(readonly doctor = (lineage: Lineage) => lineage) {}

  async run(firstSeed: number, count: number): Promise<this> {
    for (let seed = firstSeed; this.tally.statements < count; seed++) {
      this.#trySchema(seed);
      // libSQL frees its statements only between turns of the event loop.
      await setImmediate();
    }
    return this;
  }

  #trySchema(seed: number): void {
    const choose = new SeededChoices(seed);
    const onlyCopies = seed % 3 > 0;
    const virtual = choose.percent(25) ? choose.pick(VIRTUAL_TABLES) : undefined;
    const tables = [...generateTables(choose), ...(virtual?.table ? [virtual.table] : [])];
    const statements = onlyCopies
      ? new Copies(choose, tables)
      : new Statements(choose, tables, virtual?.relations ?? []);
    const parts = [
      ...tables.map((table) => table.ddl),
      virtual?.ddl ?? '',
      statements.view('v0'),
      statements.view('v1'),
    ];
    let ddl = withoutFunctions(parts.join('\n'));
    if (onlyCopies) ddl = ddl.replace(/abs\(d\) \+ a|length\(c\)/g, "d || '_' || a");
    const triggers = statements.triggers('v1').map((each) => each.map(withoutFunctions) as [string, string]);
    const schema = [ddl, ...triggers.map((each) => `CREATE TRIGGER ${each.join(' ')}`)].join('\n');

    const db = fromSchema(schema);
    const ours = new Field('ours', tables, ddl, triggers, true);
    const fields = DIFFERS_IN_LIBSQL.test(schema)
      ? [ours]
      : [ours, new Field('libSQL', tables, ddl, triggers, choose.percent(70))];
    const markers = new Markers(choose);
    for (let index = 0; index < STATEMENTS_PER_SCHEMA; index++) {
      const script = index % STATEMENTS_PER_FILL === 0 && markers.fill(tables);
      for (const field of script ? fields : []) field.plant(script);
      const { sql, count } = withParameters(choose, withoutFunctions(adapted(statements.write([]), 'inQuery')));
      let lineage: Lineage;
      try {
        lineage = this.doctor(db.lineage(sql));
      } catch (error) {
        if (error.code !== 'SQLITE_ERROR' || /a bug in/.test(error.message)) throw error;
        this.tally.refused++;
        continue;
      }
      const claims = claimsOf(lineage);
      const report = (fault: string) => this.faults.push(`seed ${seed}: ${fault}\n${sql}\n${schema}`);
      // A conflict clause that nothing reaches may use a broken view.
      if (!lineage.complete && !db.schema().tables.some(({ problem }) => problem)) report('not complete');
      const run = (field: Field) => this.#judge(field, markers, sql, count, claims, report);
      for (const field of DIFFERS_IN_LIBSQL.test(sql) ? [ours] : fields) run(field);
      const isSampled = ++this.tally.statements % STATEMENTS_PER_SAMPLE === 0 && onlyCopies;
      if (isSampled && this.precision.targets < MOST_SAMPLED_TARGETS) this.#measure(ours, markers, tables, claims, run);
    }
    for (const each of [db, ...fields]) each.close();
  }

  /** Returns each target that was given a value, with where its markers came from. */
  #judge(field: Field, markers: Markers, sql: string, count: number, claims, report): [string, string[]][] {
    const values = Array.from({ length: count }, (_, index) =>
      BigInt(markers.choose.percent(70) ? markers.next(`?${index + 1}`) : markers.choose.below(6)),
    );
    return field.run(sql, values).map(({ target, literal, isNewRowid }) => {
      const origins = markers.originsIn(literal);
      this.tally.arrivals[field.name] += origins.length;
      if (!claims.has(target) && !isNewRowid) report(`on ${field.name}, ${target} is no target`);
      for (const origin of origins) {
        if (!claims.get(target)?.includes(origin)) report(`on ${field.name}, ${origin} turned up in ${target}`);
      }
      return [target, origins];
    });
  }

  #measure(field: Field, markers: Markers, tables: Table[], claims, run): void {
    const generated = tables.flatMap(({ name, generated }) => generated.map((column) => `${name}.${column}`));
    const unseen = new Map<string, Set<string>>();
    for (let fills = 0; fills < FILLS_PER_SAMPLE; fills++) {
      field.plant(markers.fill(tables));
      for (const [target, origins] of run(field)) {
        // Nothing can be planted in a generated column.
        if (!unseen.has(target))
          unseen.set(target, new Set(claims.get(target)?.filter((name) => !generated.includes(name))));
        for (const origin of origins) unseen.get(target).delete(origin);
      }
    }
    for (const [target, missing] of unseen) {
      if (!claims.get(target)?.length) continue;
      this.precision.targets++;
      if (missing.size === 0) this.precision.exact++;
    }
  }
}
