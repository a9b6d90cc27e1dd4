/** Keeps what was used recently. When the newer half is full, the older half is dropped whole. */
export class BoundedCache<Item> {
  readonly #halfCapacity: number;
  readonly #weigh: (key: string, item: Item) => number;
  #newer = new Map<string, Item>();
  #older = new Map<string, Item>();
  #newerWeight = 0;

  constructor(capacity: number, weigh: (key: string, item: Item) => number) {
    this.#halfCapacity = capacity / 2;
    this.#weigh = weigh;
  }

  get(key: string): Item | undefined {
    const recent = this.#newer.get(key);
    if (recent !== undefined) return recent;
    const item = this.#older.size > 0 ? this.#older.get(key) : undefined;
    return item === undefined ? undefined : this.set(key, item);
  }

  set(key: string, item: Item): Item {
    const weight = this.#weigh(key, item);
    if (weight > this.#halfCapacity) return item;
    if (this.#newerWeight + weight > this.#halfCapacity) this.#age();
    this.#newer.set(key, item);
    this.#newerWeight += weight;
    return item;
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
