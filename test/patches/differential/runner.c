// Runs statements on the database that argv[1] names. reference.ts puts the unpatched amalgamation before this text.
// In: for each statement, a digit for its mode, the SQL and a NUL.
// Out: for each, its rows, its error, its first refusal and whether a transaction is open, each ended by a NUL.
#include <stdio.h>

enum { STRICT = '0', LENIENT = '1', LENIENT_IF_REFUSED = '2' };

static int printRow(void *unused, int count, char **values, char **names) {
  for (int i = 0; i < count; i++) printf("%s|", values[i] ? values[i] : "null");
  putchar('\n');
  return 0;
}

static char *run(sqlite3 *db, const char *sql, int allowsStrings) {
  char *error = 0;
  sqlite3_db_config(db, SQLITE_DBCONFIG_DQS_DML, allowsStrings, 0);
  sqlite3_exec(db, sql, printRow, 0, &error);
  // After a refused ALTER TABLE, SQLite keeps the altered schema in memory until a statement next runs.
  if (error && strncmp(sql, "ALTER", 5) == 0 && !sqlite3_get_autocommit(db)) {
    sqlite3_exec(db, "SELECT 1 FROM main.sqlite_master, temp.sqlite_master, aux.sqlite_master LIMIT 1", 0, 0, 0);
  }
  // It also keeps a temp view's columns after a change to another database that the view reads.
  sqliteViewResetAll(db, 1);
  return error;
}

// With legacy_alter_table on, ALTER TABLE gives no reason.
static int mayBeForString(const char *error) {
  return strstr(error, "should this be a string literal") || strcmp(error, "SQL logic error") == 0;
}

int main(int argc, char **argv) {
  sqlite3 *db;
  char *line = 0;
  size_t room = 0;
  if (sqlite3_open(argv[1], &db) != SQLITE_OK) return 1;
  sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, 0);
  sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_FKEY, 1, 0);
  while (getdelim(&line, &room, 0, stdin) > 0) {
    char *error = run(db, line + 1, line[0] == LENIENT);
    char *refusal = 0;
    if (line[0] == LENIENT_IF_REFUSED && error && mayBeForString(error)) {
      refusal = error;
      error = run(db, line + 1, 1);
    }
    printf("%c%s%c%s%c%d%c", 0, error ? error : "", 0, refusal ? refusal : "", 0, !sqlite3_get_autocommit(db), 0);
    sqlite3_free(error);
    sqlite3_free(refusal);
  }
  return sqlite3_close(db);
}
