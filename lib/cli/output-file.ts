import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { cannotWrite, writeAll } from './output-stream.js';

/** Where /dev/stdout and its like lead. Each entry is one of this process's open files, named by number. */
const OPEN_FILE_FOLDERS = ['/dev/fd', `/proc/${process.pid}/fd`];
/** The file may be written, but not its name: its folder is read-only or sticky, or it is a mount of its own. */
const NAME_IS_FIXED = ['EACCES', 'EPERM', 'EROFS', 'EBUSY'];
/** Only root may give a file away, a container may not know its owner, and some file systems have no owners. */
const NOT_ALLOWED = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'];

/**
 * Gives `path` the whole of `text`, or throws and leaves it as it was. Makes missing folders, follows symbolic links,
 * and keeps the file's permissions. A pipe, a device or /dev/stdout is just written to. Only a file whose name cannot
 * be replaced is written in place, which a reader or a kill may catch halfway.
 */
export function replaceFile(path: string, text: string): void {
  const bytes = Buffer.from(text);
  try {
    // First, because it refuses a loop of links.
    const old = fs.statSync(path, { throwIfNoEntry: false });
    const target = followLinks(path);
    if (OPEN_FILE_FOLDERS.includes(dirname(target))) writeAll(Number(basename(target)), bytes);
    else if (!old) renameOver(target, bytes);
    else if (old.isFile()) replaceExisting(target, bytes, old);
    else withFile(target, 'w', (fd) => writeAll(fd, bytes));
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Unlike realpath, this also follows a link to a file that is yet to be made. */
function followLinks(path: string): string {
  if (!fs.existsSync(dirname(path))) fs.mkdirSync(dirname(path), { recursive: true });
  const folder = fs.realpathSync.native(dirname(path));
  const entry = join(folder, basename(path), path.endsWith(sep) ? sep : '');
  if (OPEN_FILE_FOLDERS.includes(folder) || !fs.lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink())
    return entry;
  const next = fs.readlinkSync(entry);
  return followLinks(isAbsolute(next) ? next : `${folder}${sep}${next}`);
}

function replaceExisting(path: string, bytes: Uint8Array, old: fs.Stats): void {
  // A rename would go through even if the file is read-only.
  withFile(path, 'r+', () => {});
  try {
    renameOver(path, bytes, old);
  } catch (error) {
    if (!NAME_IS_FIXED.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    overwriteOrRestore(path, bytes);
  }
}

function renameOver(path: string, bytes: Uint8Array, old?: fs.Stats): void {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    withFile(draft, 'wx', (fd) => {
      if (old) copyPermissions(old, fd);
      writeAll(fd, bytes);
      // Some file systems report a full disk only now.
      fs.fsyncSync(fd);
    });
    fs.renameSync(draft, path);
  } finally {
    if (fs.existsSync(draft)) fs.unlinkSync(draft);
  }
}

function copyPermissions({ uid, gid, mode }: fs.Stats, fd: number): void {
  const made = fs.fstatSync(fd);
  if (made.gid !== gid) whereAllowed(() => fs.fchownSync(fd, made.uid, gid));
  if (made.uid !== uid) whereAllowed(() => fs.fchownSync(fd, uid, -1));
  if (made.mode !== mode) whereAllowed(() => fs.fchmodSync(fd, mode & 0o7777));
}

function whereAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!NOT_ALLOWED.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

/** Writes before it truncates, so that the old content still has its room on the disk. */
function overwriteOrRestore(path: string, bytes: Uint8Array): void {
  const old = fs.readFileSync(path);
  const overwrite = (content: Uint8Array) =>
    withFile(path, 'r+', (fd) => {
      writeAll(fd, content);
      fs.ftruncateSync(fd, content.length);
    });
  try {
    overwrite(bytes);
  } catch (error) {
    overwrite(old);
    throw error;
  }
}

function withFile(path: string, flags: string, use: (fd: number) => void): void {
  const fd = fs.openSync(path, flags);
  try {
    use(fd);
  } finally {
    fs.closeSync(fd);
  }
}
