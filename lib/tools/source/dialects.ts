// Signs that code is for a database other than SQLite.
import type { Site } from './call-sites.js';
import { importsOf } from './source-file.js';

const OTHER_PACKAGE =
  /^(pg|pg-[\w-]+|postgres|slonik|mysql2?|mariadb|mssql|tedious|oracledb|duckdb|snowflake-sdk|cassandra-driver|@(duckdb|clickhouse|neondatabase|planetscale|electric-sql)\/[\w-]+|@vercel\/postgres|@google-cloud\/(bigquery|spanner)|@azure\/cosmos)(\/|$)/;
const OTHER_WORD =
  /\b(postgres\w*|pg|pgsql|psql|pglite|neon|supabase|mysql|mariadb|mssql|duckdb|clickhouse|bigquery|cockroach\w*)\b/;
const SQLITE_WORD = /\b(sqlite\d?|libsql|turso|d1)\b/;
const OTHER_SYNTAX =
  /::\s*[a-z]|\b(ILIKE|DISTINCT\s+ON|FOR\s+UPDATE|ON\s+DUPLICATE\s+KEY|INSERT\s+IGNORE|LATERAL|AUTO_INCREMENT|(BIG)?SERIAL|TIMESTAMPTZ|BYTEA|information_schema|pg_(catalog|class|stat|tables|index)\w*|ENGINE\s*=|CREATE\s+EXTENSION|plpgsql|ADD\s+CONSTRAINT|COLUMN\s+IF)\b(?!\s+(TEXT|INT))|\bINTERVAL\s+['\d?$]|\b(now|gen_random_uuid|date_trunc|to_char|to_timestamp|array_agg|jsonb?_agg|jsonb?_build_object|greatest|least|unnest)\s*\(|=\s*ANY\s*\(/i;

export function isOtherDatabasePackage(name: string): boolean {
  return OTHER_PACKAGE.test(name);
}

export function hasOtherSyntax(sql: string): boolean {
  return OTHER_SYNTAX.test(sql.replace(/'[^']*'|--.*|\/\*.*?\*\//g, "''"));
}

/** Which database a name, a path or a condition speaks of: `runOnPostgres`, `db/sqlite/`, `type === 'mysql'`. */
export function dialectNamedIn(text: string): 'sqlite' | 'other' | undefined {
  const words = text
    .replace(
      /SQLite|MySQL|MySql|PostgreSQL|DuckDB|DuckDb|ClickHouse|BigQuery|[lL]ibSQL/g,
      (name) => ` ${name.toLowerCase()} `,
    )
    .replace(/(?<=[a-z\d])(?=[A-Z])|_/g, ' ')
    .toLowerCase();
  const [isSqlite, isOther] = [SQLITE_WORD.test(words), OTHER_WORD.test(words)];
  return isSqlite === isOther ? undefined : isSqlite ? 'sqlite' : 'other';
}

/** What a test such as `isPostgres` or `type !== 'sqlite'` gives on SQLite. Undefined for any other test. */
export function truthOnSqlite(test: string): boolean | undefined {
  const isAboutDialect =
    /^[\w$.?]+(\(\))?( [!=]==? ['"]?[\w.-]+['"]?)?$/.test(test) && /==|\b(is|use|using)[A-Z_]/i.test(test);
  const dialect = isAboutDialect ? dialectNamedIn(test) : undefined;
  return dialect && (dialect === 'sqlite') !== test.includes('!=');
}

/** What the name of a file says, or else that of the nearest folder that says anything. */
export function dialectOfPath(path: string): 'sqlite' | 'other' | undefined {
  return path.split('/').map(dialectNamedIn).findLast(Boolean);
}

/** By the nearest evidence: where the receiver is from, the names around it, the file's path, the file's imports. */
export function isForOtherDatabase({ from = '', context, file, method }: Site, path: string | undefined): boolean {
  if (isOtherDatabasePackage(from)) return true;
  if (driverOfPackage(from)) return false;
  const dialect = context.dialect ?? dialectOfPath(path ?? '');
  if (dialect) return dialect === 'other';
  const imports = importsOf(file);
  return method !== 'prepare' && imports.some(isOtherDatabasePackage) && !imports.some(driverOfPackage);
}

/** `pool.query('SELECT now()')`, wherever `pool` comes from. */
export function looksLikePostgres({ receiver, method }: Site, sql: string): boolean {
  return /^(pool|pg)/i.test(receiver) && method === 'query' && (hasOtherSyntax(sql) || sql.includes('$1'));
}

const SQLITE_PACKAGES: [RegExp, string][] = [
  [/^better-sqlite3/, 'better-sqlite3'],
  [/^(node|bun):sqlite$/, '$&'],
  [/^(@libsql\/client|libsql)/, 'libsql'],
  [/sqlite(?!-(vec|vss|origin))|^sql\.js|plugin-sql/, 'other'],
];

/** The driver that a package is, as `--driver` names it, or `other` for one that we know less about. */
export function driverOfPackage(name: string): string | undefined {
  const [pattern, driver = ''] = /^[.~$#]|^@\/|^drizzle-orm/.test(name)
    ? []
    : (SQLITE_PACKAGES.find(([each]) => each.test(name)) ?? []);
  return pattern?.exec(name)?.[0].replace(pattern, driver);
}
