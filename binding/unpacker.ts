const NOTHING: readonly never[] = Object.freeze([]);

/** Reads what native/addon/packer.h writes. The fields of an object literal are read in the order written. */
export class Unpacker {
  readonly #packed: string;
  #position = 0;

  constructor(packed: string) {
    this.#packed = packed;
  }

  number(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 64) {
      const digit = this.#packed.charCodeAt(this.#position++);
      value += (digit & 63) * scale;
      if (!(digit & 64)) return value;
    }
  }

  flag(): boolean {
    return this.#packed.charCodeAt(this.#position++) === 1;
  }

  text<Text extends string = string>(): Text {
    const start = this.#position;
    const end = this.#packed.indexOf('\0', start);
    this.#position = end + 1;
    return this.#packed.slice(start, end) as Text;
  }

  optionalText(): string | null {
    return this.flag() ? this.text() : null;
  }

  /** Frozen. */
  list<Element>(read: (input: this, index: number) => Element): readonly Element[] {
    const length = this.number();
    if (length === 0) return NOTHING;
    const elements = new Array<Element>(length);
    for (let index = 0; index < length; index++) elements[index] = read(this, index);
    return Object.freeze(elements);
  }

  texts(): readonly string[] {
    return this.list(readText);
  }

  /** A record that is written once, and by its place in `records` after that. */
  shared<Record>(records: unknown[], read: (input: this) => Record): Record {
    const number = this.number();
    if (number > 0) return records[number - 1] as Record;
    const record = read(this);
    records.push(record);
    return record;
  }
}

function readText(input: Unpacker): string {
  return input.text();
}
