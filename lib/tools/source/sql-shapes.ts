// What SQL, and the calls that take it, look like from outside.
import type { SourceFile } from './source-file.js';

const ROWS = String.raw`select\b[\s\S]*?\bfrom\b|select\s+(?:\d|[?*'(]|\w+\s*\()|(?:insert(?:\s+or\s+\w+|\s+ignore)?|replace)\s+into\b|update\s+(?:or\s+\w+\s+)?\S+(?:\s+(?:as\s+)?\w+)?\s+set\b|delete\s+from\b|with\s+(?:recursive\s+)?\S+\s*(?:\([^)]*\)\s*)?as\s*(?:not\s+)?(?:materialized\s*)?\(`;
const DDL = String.raw`(?:create\s+(?:(?:temp|temporary|virtual|unique)\s+)?|drop\s+)(?:table|view|index|trigger)\s|alter\s+table\s`;
const LEADING = /^(?:\s|--.*|\/\*[\s\S]*?\*\/)*/;

const STATEMENT = new RegExp(`^(?:${ROWS}|${DDL}|(?:pragma|begin)\\b[^]*;)`, 'i');
/** In capitals, with a slip in a keyword: `SELEC name FROM pet`, `SELECT name FORM pet`, `INSERT pet VALUES (1)`. */
const MISSPELT =
  /^(S[ELCT]{4,6}|I[NSERT]{4,6}|U[PDATE]{4,6}|D[ELT]{4,6})\s(?=[^a-z]*[a-z])[\s\S]*?\b(F[ROM]{2,3}|WHERE|VALUES|SET|INTO)\s/;
const FIRST_WORD =
  /^(select|insert|replace|update|delete|with|values|create|drop|alter|pragma|begin|commit|end|rollback|savepoint|release|vacuum|analyze|reindex|attach|detach|explain)\b/i;
const HAS_DDL = new RegExp(`(?:^|;)(?:\\s|--.*\\n|/\\*[^*]*\\*/)*(?:${DDL})`, 'i');
const SQL_IN_CODE =
  /\b(?:SELECT\s|(?:INSERT|REPLACE)\s+(?:INTO|OR)\b|UPDATE\s|DELETE\s+FROM\b|(?:CREATE|ALTER|DROP)\s+[A-Z]{4})|['"`]\s*(?:(?:SEL|INS|UPD|DEL)[A-Z]{1,4}\s+[a-z*]|[sS]elect\s[^;]{0,2000}?\b[fF]rom\b|select\s+(?:\d|\w+\()|(?:[iI]nsert|replace)\s+(?:into|or)\b|[uU]pdate\s+\S+\s+[sS]et\b|[dD]elete\s+from\b|with\s+\w+.*\sas\s*\(|(?:create|alter|drop)\s+(?:table|view|index|unique|virtual|trigger)\b)/;

/** Whether a string is SQL, whatever it is passed to. */
export function isStatement(text: string): boolean {
  const start = text.replace(LEADING, '');
  return STATEMENT.test(start) || MISSPELT.test(start);
}

export function startsAsSql(text: string): boolean {
  return FIRST_WORD.test(text.replace(LEADING, ''));
}

/** Given that the method takes SQL. Other libraries' methods of that name take a key, a selector or GraphQL. */
export function isMeantAsSql(text: string, method: string): boolean {
  if (/^\s*(select|insert|replace|update|delete|with|values|create|drop|alter)\s*$/i.test(text)) return false;
  if (startsAsSql(text)) return !/^\s*\w+[:/.-]\w/.test(text);
  if (hasDdl(text) || /^\s*\w+\s[^{]*\b(FROM|INTO|SET|WHERE|VALUES)\b/i.test(text)) return true;
  return method === 'prepare' && /^\s*[a-z]+\s+\S/i.test(text);
}

/** `Select a file from the list` has the shape of a query. */
export function isWrittenAsProse(text: string): boolean {
  if (/\bfrom (the|an?|your|our|this|these) [a-z]{3}/.test(text) && !/[=*(]/.test(text)) return true;
  return /^\s*[A-Z][a-z]/.test(text) && !/[=*?]|\bFROM\b/.test(text.replace(/\?\s*$/, ''));
}

export function hasDdl(text: string): boolean {
  return HAS_DDL.test(text);
}

export function mentionsSql(code: string): boolean {
  return SQL_IN_CODE.test(code);
}

const holdingSql = new WeakMap<SourceFile, boolean>();

/** A quick test that spares most files from being parsed. */
export function holdsSql(file: SourceFile): boolean {
  if (!holdingSql.has(file)) holdingSql.set(file, mentionsSql(file.text));
  return holdingSql.get(file) === true;
}

/** It holds SQL, or passes on what other files hold. */
export function mayLeadToSql(file: SourceFile): boolean {
  return holdsSql(file) || (file.text.length < 5000 && /^export (\*|\{[^}]*\} from)/m.test(file.text));
}

const DATABASE =
  /(?:db|database|sql|sqlite\d?|conn|connection|turso|d1|^tx|^trx|^txn|^client|^pool)(?:instance|client)?$/i;
const RUNS_SQL =
  /^(prepare|query|exec|execute|run|get|all|each|first|select|batch|raw|unsafe|get(All|First|Each)|exec(ute)?(Sql|Multiple|Set|Batch|Raw)|\$(query|execute)Raw(Unsafe)?)(Sync|Async)?$/;
const NEVER_RUNS_SQL =
  /^(log|info|warn|error|debug|trace|print\w*|includes|(starts|ends)With|indexOf|match|test|replace(All)?|split|join|concat|push|unshift|has|use(State|Ref|Memo)|ref|stringify|String|encode\w*|freeze|keys|entries|from|isArray|resolve|reject|t|\$t|alert|confirm|expect|describe|it|require|highlight\w*|tokenize|parse\w*)$/;
/** Unless they are a database's: `db.write(…)`, `writeDb(…)`. */
const SELDOM_RUNS_SQL = /^(write\w*|set[A-Z]\w*|values|to[A-Z]\w*|format\w*)$/;

const MAY_CALL =
  /\.\s*(?:prepare|function|aggregate|create_?(?:function|aggregate|collation)|get(?:All|First)A?sync|executeSql)\b|(?:db|database|sql|sqlite|conn|connection|client|turso|tx)(?:\(\))?[!?]?\s*\.(?:query|exec|run|get|all|each|select|batch|table|collation)/i;

/** A quick test of a file's text. */
export function mayCallDatabase(code: string): boolean {
  return MAY_CALL.test(code);
}

/** `db.run`, `prepare`, `getAllAsync`. A bare `get` or `run` could be anything. */
export function isDatabaseCall(receiver: string, method: string): boolean {
  if (!RUNS_SQL.test(method) || (method === 'get' && /^(client|pool)/i.test(receiver))) return false;
  return DATABASE.test(receiver) || /^(prepare|get(All|First)(Sync|Async)|executeSql)/.test(method);
}

/** Given that the receiver is a driver's connection, whatever its name. */
export function takesSqlFirst(method: string): boolean {
  return /^(exec|execute|query|batch|executeMultiple)(Sync|Async)?$/.test(method);
}

export function neverRunsSql(receiver: string, method: string): boolean {
  if (SELDOM_RUNS_SQL.test(method)) return !DATABASE.test(receiver) && !/(db|database)$/i.test(method);
  return NEVER_RUNS_SQL.test(method) || /^(console|log|logger|Math|JSON)$/.test(receiver);
}
