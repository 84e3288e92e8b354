import type { Message } from './frames';
import { IMPINJ_VENDOR, PARAMETER } from './numbers';

/** A part that is false or undefined is left out. */
export type Part = Buffer | false | undefined;

function unsigned(size: number): (value: number) => Buffer {
  return (value) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntBE(value, 0, size);
    return bytes;
  };
}

export const u8 = unsigned(1);
export const u16 = unsigned(2);
export const u32 = unsigned(4);

function joined(parts: Part[]): Buffer {
  return Buffer.concat(parts.filter((part) => part !== false && part !== undefined));
}

export function u16List(values: number[]): Buffer {
  return joined([values.length, ...values].map(u16));
}

export function parameter(type: number, ...parts: Part[]): Buffer {
  const body = joined(parts);
  return joined([u16(type), u16(4 + body.length), body]);
}

export function impinjParameter(subtype: number, ...parts: Part[]): Buffer {
  return parameter(PARAMETER.custom, u32(IMPINJ_VENDOR), u32(subtype), ...parts);
}

export function message(type: number, ...parts: Part[]): Message {
  return { type, body: joined(parts) };
}
