import { FIXED_BYTES } from './numbers';

/** The reader's bytes are not what LLRP allows. */
export class MalformedError extends Error {}

export interface Parameter {
  type: number;
  body: Cursor;
}

/** Reads fields in order. Every read of the reader's bytes goes through here, and none can pass the end. */
export class Cursor {
  #at = 0;

  constructor(private readonly buffer: Buffer) {}

  #advance(count: number): number {
    if (count < 0 || this.#at + count > this.buffer.length) throw new MalformedError('a length in it is wrong');
    this.#at += count;
    return this.#at - count;
  }

  skip(count: number): this {
    this.#advance(count);
    return this;
  }

  bytes(count: number): Buffer {
    return this.buffer.subarray(this.#advance(count), this.#at);
  }

  unsigned(size: 1 | 2 | 4): number {
    return this.buffer.readUIntBE(this.#advance(size), size);
  }

  signed(size: 1 | 2): number {
    return this.buffer.readIntBE(this.#advance(size), size);
  }

  microseconds(): number {
    const timeUs = this.unsigned(4) * 2 ** 32 + this.unsigned(4);
    if (timeUs > Number.MAX_SAFE_INTEGER) throw new MalformedError('a time in it is centuries away');
    return timeUs;
  }

  /** The top bit of a byte whose other bits are reserved. */
  flag(): boolean {
    return this.unsigned(1) >= 0x80;
  }

  /** Text that is safe to show: short, and without control characters. */
  text(): string {
    return this.bytes(this.unsigned(2))
      .toString('utf8', 0, 300)
      .replace(/\p{Cc}+/gu, ' ')
      .trim();
  }

  /** The rest, as parameters. Their insides are read only when asked for, so nesting costs nothing. */
  parameters(): Parameter[] {
    const found: Parameter[] = [];
    while (this.#at < this.buffer.length) {
      const first = this.unsigned(1);
      const isFixed = first >= 0x80;
      const type = isFixed ? first & 0x7f : ((first & 0x03) << 8) | this.unsigned(1);
      const size = isFixed ? FIXED_BYTES[type] : this.unsigned(2) - 4;
      if (size === undefined) throw new MalformedError(`it holds a parameter of the unknown type ${type}`);
      found.push({ type, body: new Cursor(this.bytes(size)) });
    }
    return found;
  }
}

export function all(parameters: Parameter[] | undefined, type: number): Cursor[] {
  return parameters?.filter((parameter) => parameter.type === type).map(({ body }) => body) ?? [];
}

export function first(parameters: Parameter[] | undefined, type: number): Cursor | undefined {
  return parameters?.find((parameter) => parameter.type === type)?.body;
}
