// Which system this process runs on, and which a binary is for. Too slow for a start-up that goes well.
import { readFileSync } from 'node:fs';

export type Libc = 'glibc' | 'musl';

export interface System {
  platform: string;
  arch: string;
  libc?: Libc | undefined;
  libcVersion?: string | undefined;
}

/** Such as `linux-x64 (glibc 2.36)`. */
export function systemName({ platform, arch, libc, libcVersion }: System): string {
  return `${platform}-${arch}${libc ? ` (${libc}${libcVersion ? ` ${libcVersion}` : ''})` : ''}`;
}

export function runningSystem(): System {
  const { platform, arch } = process;
  if (platform !== 'linux') return { platform, arch };
  // Deno asks for a permission before it makes a report.
  if (process.versions.deno) return { platform, arch, libc: 'glibc' };
  const report = process.report as NodeJS.ProcessReport & { excludeNetwork?: boolean };
  const { excludeNetwork } = report;
  // Or the report would look up the name of every open socket's peer.
  report.excludeNetwork = true;
  const libcVersion = (report.getReport() as { header: { glibcVersionRuntime?: string } }).header.glibcVersionRuntime;
  if (excludeNetwork === undefined) delete report.excludeNetwork;
  else report.excludeNetwork = excludeNetwork;
  return { platform, arch, libc: libcVersion ? 'glibc' : 'musl', libcVersion };
}

const ELF_MACHINES: Record<number, string> = { 62: 'x64', 183: 'arm64' };
const MACH_O_CPUS: Record<number, string> = { 7: 'x64', 12: 'arm64' };
const PE_MACHINES: Record<number, string> = { 34404: 'x64', 43620: 'arm64' };

/** From the file's header. Undefined if it is no library of Linux, macOS or Windows. */
export function systemOfBinary(path: string): System | undefined {
  const bytes = readFileSync(path);
  const archAt = (offset: number, names: Record<number, string>) =>
    (offset + 2 <= bytes.length && names[bytes.readUInt16LE(offset)]) || 'other';
  if (bytes.length < 64) return undefined;
  const magic = bytes.toString('latin1', 0, 4);
  if (magic === '\x7fELF') {
    return {
      platform: 'linux',
      arch: archAt(18, ELF_MACHINES),
      libc: bytes.includes('\0libc.so.6\0') ? 'glibc' : 'musl',
    };
  }
  if (magic === '\xcf\xfa\xed\xfe') return { platform: 'darwin', arch: archAt(4, MACH_O_CPUS) };
  if (magic.startsWith('MZ')) return { platform: 'win32', arch: archAt(bytes.readUInt32LE(60) + 4, PE_MACHINES) };
  return undefined;
}
