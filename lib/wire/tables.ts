// The readers for native/analysis/records/table_info.h.
import { Unpacker } from '../../binding/unpacker.js';
import { withRemedy } from '../errors/remedies.js';
import { numberOf } from '../sql/sql-words.js';
import type { ColumnRef } from '../types/results.js';
import type {
  Action,
  AttachedDatabase,
  Check,
  Column,
  ConflictClause,
  ForeignKey,
  Index,
  Schema,
  Table,
  Trigger,
} from '../types/schema.js';
import { readDeclaredType, readValues } from './descriptors.js';

const { freeze } = Object;

const KINDS: readonly Table['kind'][] = ['table', 'view', 'virtual', 'shadow'];
const ACTIONS: readonly Action[] = ['no action', 'restrict', 'set null', 'set default', 'cascade'];
const CREATORS: readonly Index['createdBy'][] = ['index', 'unique', 'primary key'];

export function readDatabases(input: Unpacker): readonly AttachedDatabase[] {
  return input.list(() => freeze({ name: input.text(), file: input.optionalText(), readOnly: input.flag() }));
}

/** Each piece holds whole tables, and the last also the database's name. */
export function readSchema(pieces: readonly string[]): Schema {
  const records: unknown[] = [];
  const tables: Table[] = [];
  let database = '';
  for (const piece of pieces) {
    database = Unpacker.read(
      piece,
      (input) => {
        while (input.flag()) tables.push(readTable(input));
        return input.text();
      },
      records,
    );
  }
  return freeze({ database, tables: freeze(tables) });
}

export function readTable(input: Unpacker): Table {
  const database = input.textLike('main');
  const name = input.text();
  return freeze({
    database,
    name,
    kind: input.oneOf(KINDS),
    sql: input.text(),
    strict: input.flag(),
    withoutRowid: input.flag(),
    module: input.flag() ? freeze({ name: input.text(), arguments: input.texts() }) : null,
    problem: input.flag() ? withRemedy(input.text()) : null,
    columns: input.list(() => columnOf(database, name, input.text(), input.shared(readDefinition))),
    primaryKey: input.flag() ? input.shared(readPrimaryKey) : null,
    foreignKeys: input.list(readForeignKey),
    indexes: input.list(readIndex),
    checks: input.list(readCheck),
    conflictClauses: input.list(readConflictClause),
    triggers: input.list(readTrigger),
  });
}

const readNames = (input: Unpacker) => input.texts();
const readIndexKeys = (input: Unpacker) => input.list(readIndexKey);
const readPrimaryKey = (input: Unpacker) => freeze({ name: input.optionalText(), columns: input.texts() });

type Definition = Omit<Column, keyof ColumnRef>;

function readDefinition(input: Unpacker): Definition {
  return {
    declaredType: readDeclaredType(input),
    collation: input.textLike('BINARY'),
    notNull: input.flag(),
    primaryKey: input.flag(),
    autoincrement: input.flag(),
    rowidAlias: input.flag(),
    nullable: input.flag(),
    hidden: input.flag(),
    default: input.flag() ? freeze(readDefault(input)) : null,
    generated: input.flag() ? freeze({ sql: input.text(), stored: input.flag() }) : null,
    values: readValues(input),
  };
}

// Field by field, since V8 makes a new hidden class each time it freezes a spread.
function columnOf(database: string, table: string, column: string, definition: Definition): Column {
  return freeze({
    database,
    table,
    column,
    declaredType: definition.declaredType,
    collation: definition.collation,
    notNull: definition.notNull,
    primaryKey: definition.primaryKey,
    autoincrement: definition.autoincrement,
    rowidAlias: definition.rowidAlias,
    nullable: definition.nullable,
    hidden: definition.hidden,
    default: definition.default,
    generated: definition.generated,
    values: definition.values,
  });
}

/** In the order of DefaultInfo::Literal. */
const LITERAL_VALUES = [() => undefined, () => null, (text: string) => text, exactNumber];

function readDefault(input: Unpacker): NonNullable<Column['default']> {
  const sql = input.text();
  const value = input.oneOf(LITERAL_VALUES)(input.text());
  return value === undefined ? { sql } : { sql, value };
}

function exactNumber(literal: string): number | undefined {
  const value = numberOf(literal);
  if (Number.isSafeInteger(value)) return value;
  const isInteger = /^-?(0x.*|[\d_]+)$/i.test(literal);
  return !isInteger && Number.isFinite(value) ? value : undefined;
}

function readForeignKey(input: Unpacker): ForeignKey {
  return freeze({
    name: input.optionalText(),
    columns: input.shared(readNames),
    references: freeze({ table: input.text(), columns: input.shared(readNames) }),
    onUpdate: input.oneOf(ACTIONS),
    onDelete: input.oneOf(ACTIONS),
    deferred: input.flag(),
  });
}

function readIndex(input: Unpacker): Index {
  return freeze({
    name: input.text(),
    createdBy: input.oneOf(CREATORS),
    constraintName: input.optionalText(),
    unique: input.flag(),
    keys: input.shared(readIndexKeys),
    where: input.optionalText(),
  });
}

function readIndexKey(input: Unpacker): Index['keys'][number] {
  return freeze({
    column: input.optionalText(),
    expression: input.optionalText(),
    descending: input.flag(),
    collation: input.text(),
  });
}

function readCheck(input: Unpacker): Check {
  return freeze({ name: input.optionalText(), sql: input.text(), column: input.optionalText() });
}

function readConflictClause(input: Unpacker): ConflictClause {
  return freeze({
    constraint: input.text<ConflictClause['constraint']>(),
    columns: input.texts(),
    index: input.optionalText(),
    action: input.text<ConflictClause['action']>(),
  });
}

function readTrigger(input: Unpacker): Trigger {
  return freeze({
    name: input.text(),
    timing: input.text<Trigger['timing']>(),
    event: input.text<Trigger['event']>(),
    sql: input.text(),
  });
}
