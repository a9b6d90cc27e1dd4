// The JavaScript side of native/sqlite/lock_guard.h.
import { setTimeout } from 'node:timers';
import { addon } from '../../binding/index.js';
import type { NativeDatabase } from '../../binding/native.js';
import { Unpacker } from '../../binding/unpacker.js';
import { sqlite } from '../wire/library.js';
import { readDatabases } from '../wire/tables.js';

const PARKED_FOR_MS = 1000;

let closeIsDue = false;
let owesWarning = true;

/** The addon parks a closed connection's files, since closing one can drop another driver's locks. */
export function closeParkedFilesSoon(): void {
  if (closeIsDue) return;
  closeIsDue = true;
  // Node's own timer: the global one may be a test's fake, or jsdom's, which has no unref().
  setTimeout(() => {
    closeIsDue = false;
    addon.closeParkedFiles();
  }, PARKED_FOR_MS).unref();
}

/** Call after anything that may have opened or attached a file. */
export function warnOfUnguardedFile(native: NativeDatabase): void {
  if (!owesWarning) return;
  const file = sqlite.sharesFilesSafely ? addon.unguardedFile() : firstFileOf(native);
  if (!file) return;
  owesWarning = false;
  process.emitWarning(
    `sqlite-origin opened ${file} without its lock guard, which is not in force for that file. If another SQLite driver in ` +
      'this process has the same file open, committed rows can be lost. Use mirror() instead, which opens no file.',
    { code: 'SQLITE_ORIGIN_NO_LOCK_GUARD' },
  );
}

function firstFileOf(native: NativeDatabase): string | null | undefined {
  try {
    return Unpacker.read(native.databases(), readDatabases).find(({ file }) => file)?.file;
  } catch {
    // The connection is closed. The call that brought us here throws for that, and this must not replace its error.
    return undefined;
  }
}
