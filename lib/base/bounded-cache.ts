const BYTES_PER_ENTRY = 200;
/** Roughly what one character of a packed answer becomes on V8's heap. */
const BYTES_PER_PACKED_CHARACTER = 4;

/** An answer, and the length of what the addon packed for it. That covers every field, so none can go unweighed. */
export interface Sized<Answer> {
  readonly answer: Answer;
  readonly packedLength: number;
}

/** Keeps the answers that were used recently. When the newer half is full, the older half is dropped whole. */
export class BoundedCache<Answer> {
  readonly #halfCapacity: number;
  #newer = new Map<string, Sized<Answer>>();
  #older = new Map<string, Sized<Answer>>();
  #newerWeight = 0;

  constructor(capacityInBytes: number) {
    this.#halfCapacity = capacityInBytes / 2;
  }

  get(key: string): Answer | undefined {
    const recent = this.#newer.get(key);
    if (recent) return recent.answer;
    const entry = this.#older.size > 0 ? this.#older.get(key) : undefined;
    return entry && this.set(key, entry);
  }

  set(key: string, entry: Sized<Answer>): Answer {
    const weight = BYTES_PER_ENTRY + 2 * key.length + BYTES_PER_PACKED_CHARACTER * entry.packedLength;
    if (weight > this.#halfCapacity) return entry.answer;
    if (this.#newerWeight + weight > this.#halfCapacity) this.#age();
    this.#newer.set(key, entry);
    this.#newerWeight += weight;
    return entry.answer;
  }

  clear(): void {
    this.#age();
    this.#older.clear();
  }

  #age(): void {
    this.#older = this.#newer;
    this.#newer = new Map();
    this.#newerWeight = 0;
  }
}
