/** Something that is wrong with a statement that compiles. */
export interface Fault {
  severity: 'error' | 'warning';
  message: string;
  /** In the statement's SQL. */
  offset?: number | undefined;
}
