import { setImmediate } from 'node:timers/promises';
import { type Access, fromSchema } from 'sqlite-origin';
import { SeededChoices } from '../choices';
import { difference, rowidOf, unlisted } from './judge';
import { FUNCTIONS, generateTables, type Table, VIRTUAL_TABLES } from './schemas';
import { Statements } from './statements';
import { type Run, World } from './world';

const STATEMENTS_PER_SCHEMA = 100;
const STATEMENTS_PER_FILL = 5;
const STATEMENTS_PER_PRECISION_SAMPLE = 100;
const TRIES_TO_MATTER = 24;

const hasFailed = ({ result }: Run) => result.startsWith('error');
const hasChangedRows = ({ before, after }: Run) => Object.keys(before).some((name) => before[name] !== after[name]);

export class Oracle {
  readonly faults: string[] = [];
  readonly tally = { statements: 0, writes: 0, changedRows: 0, raised: 0, refused: 0 };
  /**
   * Of the sampled statements' columns, how many were listed and how many were shown to matter. A statement is idle if
   * its first run failed, or gave no rows and changed none.
   */
  readonly reads = { active: { listed: 0, shown: 0 }, idle: { listed: 0, shown: 0 } };

  /** `doctor` spoils the answers, to show that the oracle notices. */
  constructor(readonly doctor = (access: Access) => access) {}

  async run(firstSeed: number, count: number): Promise<this> {
    for (let seed = firstSeed; this.tally.statements < count; seed++) {
      this.#trySchema(seed);
      // The other driver frees its statements only between turns of the event loop.
      await setImmediate();
    }
    return this;
  }

  #trySchema(seed: number): void {
    const choose = new SeededChoices(seed);
    const virtual = choose.percent(35) ? choose.pick(VIRTUAL_TABLES) : undefined;
    const tables = [...generateTables(choose), ...(virtual?.table ? [virtual.table] : [])];
    const statements = new Statements(choose, tables, virtual?.relations ?? [], virtual?.indirectCalls);
    const ddl = [
      ...tables.map((table) => table.ddl),
      virtual?.ddl ?? '',
      statements.view('v0'),
      statements.view('v1'),
      statements.probedView('v2'),
    ];
    const triggers = statements.triggers('v1');
    const triggerDdl = triggers.map((parts) => `CREATE ${choose.pick(['', '', 'TEMP '])}TRIGGER ${parts.join(' ')}`);
    const schema = [...ddl, ...triggerDdl].join('\n');
    const db = fromSchema(schema, { functions: Object.fromEntries(FUNCTIONS.map((name) => [name, {}])) });
    // As on a read-only file, SQLite's own compile then sees no cascade.
    if (choose.percent(50)) db.exec('PRAGMA foreign_keys = OFF');
    const world = new World(choose, tables, ddl.join('\n'), triggers);
    try {
      for (let index = 0; index < STATEMENTS_PER_SCHEMA; index++) {
        if (index % STATEMENTS_PER_FILL === 0) for (const table of tables) world.refill(table);
        const sql = statements.statement();
        const run = world.prepare(sql);
        if (!run) {
          this.tally.refused++;
          continue;
        }
        const access = this.doctor(db.access(sql));
        // SQLite does not compile an ON CONFLICT clause that no conflict can reach, so that may use a broken view.
        const mayBeIncomplete = () =>
          statements.indirectCalls.includes(sql) || db.schema().tables.some(({ problem }) => problem);
        if (!access.complete && !mayBeIncomplete()) this.faults.push(`not complete\n${sql}\n${schema}`);
        for (const fault of this.#judge(world, run, access))
          this.faults.push(`seed ${seed}: ${fault}\n${sql}\n${schema}`);
        if (this.tally.statements % STATEMENTS_PER_PRECISION_SAMPLE === 0) this.#measure(world, run, access);
      }
    } finally {
      world.close();
      db.close();
    }
  }

  #judge(world: World, run: () => Run, access: Access): string[] {
    const first = run();
    const columnsOf = (name: string) => access.reads.find(({ table }) => table === name)?.columns;
    for (const table of world.tables) {
      const read = columnsOf(table.name);
      if (!read) world.refill(table);
      const others = rowidOf(table) === 'a' || !table.hasRowid ? table.columns : [...table.columns, 'rowid'];
      for (const column of read ? others : []) {
        if (!read.includes(column === 'rowid' ? rowidOf(table) : column)) world.alter(table, column);
      }
    }
    if (!columnsOf('sqlite_sequence')) world.alterSequence();
    const second = run();

    this.tally.statements++;
    if (Object.keys(first.before).length) this.tally.writes++;
    if (hasChangedRows(first)) this.tally.changedRows++;
    if (hasFailed(first)) this.tally.raised++;
    const faults = [first, second].flatMap((each) => unlisted(each, access, world.tables));
    const differs = difference(first, second);
    // Past the largest rowid, SQLite picks one at random, and no two runs agree.
    const isRandom = differs && difference(second, run());
    return [...faults, !isRandom && differs].filter(Boolean) as string[];
  }

  /** Changes each listed column alone, on fresh data each time, until the outcome changes too. */
  #measure(world: World, run: () => Run, access: Access): void {
    const sample = run();
    const isActive = sample.result.startsWith('[[[') || (!hasFailed(sample) && hasChangedRows(sample));
    const tally = isActive ? this.reads.active : this.reads.idle;
    const matters = (table: Table, column: string) => {
      for (let tries = 0; tries < TRIES_TO_MATTER; tries++) {
        for (const each of world.tables) world.refill(each);
        const first = run();
        world.alter(table, column);
        if (difference(first, run())) return true;
      }
      return false;
    };
    for (const table of world.tables) {
      const read = access.reads.find((each) => each.table === table.name)?.columns ?? [];
      // A generated column cannot be changed alone.
      for (const column of read.filter((name) => name !== 'tag' && !table.generated.includes(name))) {
        tally.listed++;
        if (matters(table, column === 'docid' ? 'rowid' : column)) tally.shown++;
      }
    }
  }
}
