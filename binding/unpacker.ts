const NOTHING: readonly never[] = Object.freeze([]);
/** V8 copies shorter substrings by itself. */
const SHORTEST_SLICE = 13;
const BITS = new DataView(new ArrayBuffer(8));

/** Reads what native/addon/record_packer.h writes. The fields of an object literal are read in the order written. */
export class Unpacker {
  // Not #private, which is slower until V8 has optimised the code.
  private readonly packed: string;
  private readonly records: unknown[];
  private position = 0;

  /** With no instance left, each full collection would take the class's shape, and all code optimised for it. */
  static readonly keptAlive = new Unpacker('', []);

  private constructor(packed: string, records: unknown[]) {
    this.records = records;
    this.packed = packed;
  }

  /** Throws unless `read` takes exactly what was packed. `records` holds those shared by earlier answers. */
  static read<Answer>(packed: string, read: (input: Unpacker) => Answer, records: unknown[] = []): Answer {
    const input = new Unpacker(packed, records);
    const answer = read(input);
    if (input.position !== packed.length) throw misread('stopped short of the end');
    return answer;
  }

  number(): number {
    const digit = this.packed.charCodeAt(this.position++);
    if (digit < 64) return digit;
    // Past the end it is NaN.
    if (!(digit < 128)) throw misread('found no number where it expected one');
    return digit - 64 + 64 * this.number();
  }

  flag(): boolean {
    const code = this.packed.charCodeAt(this.position++);
    if (!(code <= 1)) throw misread('found no flag where it expected one');
    return code === 1;
  }

  real(): number {
    BITS.setUint32(0, this.number());
    BITS.setUint32(4, this.number());
    return BITS.getFloat64(0);
  }

  /** A value of a C++ enum, whose members `choices` lists in order. */
  oneOf<Choice>(choices: readonly Choice[]): Choice {
    const choice = choices[this.number()];
    if (choice === undefined) throw misread('found a choice that it does not know');
    return choice;
  }

  text<Text extends string = string>(): Text {
    const start = this.position;
    const end = this.packed.indexOf('\0', start);
    if (end < 0) throw misread('found no text where it expected some');
    this.position = end + 1;
    const text = this.packed.slice(start, end);
    // Adding to a slice copies it. Otherwise a name that is kept would keep the whole answer that it came in.
    return (text.length < SHORTEST_SLICE ? text : ` ${text}`.slice(1)) as Text;
  }

  /** Gives `likely` itself if the text is the same, so that no copy is made or kept. */
  textLike(likely: string): string {
    const end = this.position + likely.length;
    if (this.packed.charCodeAt(end) !== 0 || !this.packed.startsWith(likely, this.position)) return this.text();
    this.position = end + 1;
    return likely;
  }

  optionalText(): string | null {
    return this.flag() ? this.text() : null;
  }

  /** Frozen. */
  list<Element>(read: (input: this, index: number) => Element, length = this.number()): readonly Element[] {
    if (length === 0) return NOTHING;
    const elements = new Array<Element>(length);
    for (let index = 0; index < length; index++) elements[index] = read(this, index);
    return Object.freeze(elements);
  }

  texts(): readonly string[] {
    return this.list(readText);
  }

  /** A record that is written once, and by its number after that. */
  shared<Record>(read: (input: this) => Record): Record {
    const known = this.linked<Record>();
    if (known !== undefined) return known;
    const record = read(this);
    this.records.push(record);
    return record;
  }

  /** A shared record by its number, which is 0 for none. */
  linked<Record>(): Record | undefined {
    const number = this.number();
    if (number === 0) return undefined;
    const record = this.records[number - 1];
    if (record === undefined) throw misread('found no record by the number given');
    return record as Record;
  }
}

function misread(how: string): Error {
  return new Error(`a bug in sqlite-origin: a reader of the addon's answer ${how}`);
}

function readText(input: Unpacker): string {
  return input.text();
}
