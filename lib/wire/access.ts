// The readers for native/analysis/records/access.h.
import type { Unpacker } from '../../binding/unpacker.js';
import type { Access, TableRead, TableWrite } from '../types/access.js';

const { freeze } = Object;

const ACTIONS: readonly TableWrite['action'][] = ['insert', 'update', 'delete'];
const CAUSES: readonly TableWrite['cause'][] = ['statement', 'trigger', 'foreign key', 'replace'];

export function readAccess(input: Unpacker): Access {
  return freeze({
    reads: input.list(readTableRead),
    writes: input.list(readTableWrite),
    views: input.list(readView),
    functions: input.texts(),
    complete: input.flag(),
  });
}

function readTableRead(input: Unpacker): TableRead {
  return freeze({ database: input.text(), table: input.text(), columns: input.texts() });
}

function readTableWrite(input: Unpacker): TableWrite {
  return freeze({
    database: input.text(),
    table: input.text(),
    action: input.oneOf(ACTIONS),
    columns: input.texts(),
    cause: input.oneOf(CAUSES),
  });
}

function readView(input: Unpacker): Access['views'][number] {
  return freeze({ database: input.text(), name: input.text() });
}
