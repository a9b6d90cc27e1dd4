export interface ProjectFile {
  /** What a history records: its name, after that of its folder where each migration has one. */
  name: string;
  /** What a message calls it. */
  label: string;
  /** All of it. The file is read once. */
  text(): string;
}
