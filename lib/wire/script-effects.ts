// The readers for native/script/script_effects.h.
import type { Unpacker } from '../../binding/unpacker.js';
import type { SchemaChange, ScriptEffects, TouchedTable } from '../types/script-effects.js';

const { freeze } = Object;

const ACTIONS: readonly SchemaChange['action'][] = ['create', 'drop', 'alter', 'rename'];
const TYPES: readonly SchemaChange['type'][] = ['table', 'view', 'index', 'trigger'];

export function readScriptEffects(input: Unpacker): ScriptEffects {
  return freeze({ changes: input.list(readChange), tables: input.list(readTouchedTable) });
}

function readChange(input: Unpacker): SchemaChange {
  return freeze({
    action: input.oneOf(ACTIONS),
    type: input.oneOf(TYPES),
    database: input.text(),
    name: input.text(),
    table: input.text(),
  });
}

function readTouchedTable(input: Unpacker): TouchedTable {
  return freeze({
    name: input.text(),
    inserts: input.flag(),
    deletes: input.flag(),
    updates: input.texts(),
    rowids: input.flag() ? freeze({ least: BigInt(input.text()), greatest: BigInt(input.text()) }) : null,
    children: input.texts(),
  });
}
