import { writeSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';

const READER_HAS_LEFT = ['EPIPE', 'ECONNRESET', 'EOF'];
const FULL_PIPE_PAUSE_MS = 2;

/**
 * Writes every byte to an open file, or throws. `process.stdout` would take a partial write to a file for a whole one.
 * A reader such as `head` may close its pipe early, which is no failure.
 */
export function writeAll(fd: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (READER_HAS_LEFT.includes(code)) return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_PAUSE_MS);
    }
  }
}

/** Gives the system's reason without Node's own wording, which can name a temporary file. */
export function cannotWrite(what: string, cause: unknown): Error {
  const { code, errno = 0, message } = cause as NodeJS.ErrnoException;
  const reason = code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? message);
  return new Error(`cannot write ${what}: ${reason}`, { cause });
}
