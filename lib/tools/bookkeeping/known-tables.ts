/** A table that a well-known tool or service keeps for itself. */
export interface KnownTable {
  /** With `*` for any text. */
  name: string;
  reason: string;
  /** Where an application could well have a table of that name: all the columns of the tool's, each with any type that it must have. */
  columns?: readonly string[];
}

const history = (tool: string, name: string, ...columns: string[]): KnownTable => ({
  name,
  reason: `the migration history of ${tool}`,
  columns,
});

const FLYWAY_COLUMNS =
  'installed_rank version description type script checksum installed_by installed_on execution_time success'.split(' ');

export const KNOWN_TABLES: readonly KnownTable[] = [
  history('Alembic', 'alembic_version'),
  history('Atlas', 'atlas_schema_revisions'),
  history('dbmate, golang-migrate, Rails or Ecto', 'schema_migrations'),
  history('Diesel', '__diesel_schema_migrations'),
  history('Django', 'django_migrations'),
  history('Doctrine', 'doctrine_migration_versions'),
  history('Drizzle', '__drizzle_migrations'),
  history('Entity Framework', '__EFMigrations*'),
  history('Flyway', 'flyway_schema_history'),
  history('Flyway', 'schema_version', ...FLYWAY_COLUMNS),
  history('goose', 'goose_db_version'),
  history('Knex', 'knex_migrations'),
  history('Knex', 'knex_migrations_lock'),
  history('Kysely', 'kysely_migration'),
  history('Kysely', 'kysely_migration_lock'),
  history('Laravel', 'migrations', 'id', 'migration', 'batch'),
  history('Liquibase', 'DATABASECHANGELOG'),
  history('Liquibase', 'DATABASECHANGELOGLOCK'),
  history('micrate', 'micrate_db_version'),
  history('MikroORM', 'mikro_orm_migrations'),
  history('MyBatis', 'changelog', 'id', 'applied_at', 'description'),
  history('Play', 'play_evolutions'),
  history('Play', 'play_evolutions_lock'),
  history('Prisma', '_prisma_migrations'),
  history('Rails', 'ar_internal_metadata'),
  history('refinery', 'refinery_schema_history'),
  history('SeaORM', 'seaql_migrations'),
  history('Sequelize', 'SequelizeMeta'),
  history('sql-migrate', 'gorp_migrations'),
  history('sql-migrate', 'migrations', 'id', 'applied_at'),
  history('sqlx', '_sqlx_migrations'),
  history('tern', 'schema_version', 'version int4'),
  history('the sqlite npm package', 'migrations', 'id', 'name', 'up', 'down'),
  history('TypeORM', 'migrations', 'id', 'timestamp', 'name'),
  history('TypeORM', 'typeorm_metadata'),
  history('Wrangler', 'd1_migrations'),
  history('yoyo', '_yoyo_*'),
  history('yoyo', 'yoyo_lock'),
  { name: '_cf_*', reason: "Cloudflare's own" },
  { name: '_litestream_*', reason: "Litestream's own" },
  { name: 'libsql_vector_meta_shadow', reason: "libSQL's own" },
  { name: 'libsql_wasm_func_table', reason: "libSQL's own" },
];
