import { isMyBatisFile, withChangelogName, withSemicolons } from './mybatis.js';
import { checkPlaceholders } from './placeholders.js';
import type { ProjectFile } from './project-file.js';
import { upSectionOf } from './sections.js';
import { readSqlFile } from './sql-files.js';

/** What a tool would do with the files of a folder. */
export interface Layout {
  /** `files` is for every tool that goes by the numbers in the names. */
  kind: 'files' | 'flyway' | 'journal' | 'folders';
  /** Those that run once, in order. */
  migrations: ProjectFile[];
  /** Those that run on every run, or whenever they change. */
  before: ProjectFile[];
  after: ProjectFile[];
  /** Undo files and the like. */
  passedOver: ProjectFile[];
  warnings: string[];
}

export function layoutOf(kind: Layout['kind'], parts: Partial<Layout>): Layout {
  return { kind, migrations: [], before: [], after: [], passedOver: [], warnings: [], ...parts };
}

export function fileAt(path: string, name: string, label: string): ProjectFile {
  let text: string | undefined;
  return { name, label, text: () => (text ??= readSqlFile(path).text) };
}

/** What to run for one of a layout's files. */
export function scriptOf(file: ProjectFile, kind: Layout['kind']): { sql: string; warnings: string[] } {
  const up = withSemicolons(upSectionOf(file, kind === 'files' && !/\.up\.sql$/i.test(file.name)));
  const isMyBatis = kind === 'files' && up.includes('${') && isMyBatisFile(file.text());
  const sql = isMyBatis ? withChangelogName(up) : up;
  return { sql, warnings: checkPlaceholders(file, sql, kind === 'flyway' ? 'Flyway' : isMyBatis ? 'MyBatis' : null) };
}
