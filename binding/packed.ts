// The JSON that native/addon/ writes. A flag or value that is marked optional is left out when false or absent.

/** Bits for integer, real, text and blob, from the lowest up. */
export type TypeBits = number;

export interface PackedDeclaration {
  column: string;
  type?: string;
  strictAny?: true;
  /** Absent for BINARY. */
  collation?: string;
  notNull?: true;
  primaryKey?: true;
  autoincrement?: true;
}

export interface PackedMetadata extends PackedDeclaration {
  database: string;
  table: string;
}

/** Table columns are given by number, or as -1 for none. `newColumns` are numbered from `firstNew`. */
export interface PackedDescriptor {
  readOnly: boolean;
  firstNew: number;
  newColumns: PackedMetadata[];
  columns: {
    name: string;
    origin: number;
    declaredLike: number;
    from: string | null;
    sources: number[];
    types: TypeBits;
    guaranteed: boolean;
    nullable: boolean;
  }[];
  parameters: { name: string | null; types: TypeBits; nullable: boolean }[];
}

export interface PackedDefault {
  sql: string;
  isNull?: true;
  text?: string;
  /** As it is written, with its sign. */
  number?: string;
}

export interface PackedColumn extends PackedDeclaration {
  rowidAlias?: true;
  neverNull?: true;
  hidden?: true;
  default?: PackedDefault;
  generated?: { sql: string; stored: boolean };
}

export interface PackedObservation {
  rows: number;
  columns: { name: string; types: TypeBits; nulls: number; maxLength: number }[];
}
