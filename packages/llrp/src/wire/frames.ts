import { MalformedError } from './cursor';

const HEADER_BYTES = 10;
/** Room for some 80,000 reads, where one was asked for. */
export const MAX_MESSAGE_BYTES = 4 * 2 ** 20;
/** Version 1 is LLRP 1.0.1. A reader of LLRP 1.1 may greet in version 2, and then follows the client. */
const VERSIONS = [1, 2];

export interface Message {
  type: number;
  body: Buffer;
}

export interface Frame extends Message {
  /** An answer has its request's. */
  id: number;
}

export function encodeFrame({ type, id, body }: Frame): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt16BE((VERSIONS[0] << 10) | type);
  header.writeUInt32BE(HEADER_BYTES + body.length, 2);
  header.writeUInt32BE(id, 6);
  return Buffer.concat([header, body]);
}

function lengthOf(header: Buffer): number {
  const length = header.readUInt32BE(2);
  if (!VERSIONS.includes(header[0] >> 2)) throw new MalformedError('it has no LLRP header');
  if (length < HEADER_BYTES || length > MAX_MESSAGE_BYTES) throw new MalformedError(`it claims ${length} bytes`);
  return length;
}

/** Cuts a stream into messages. After a MalformedError the stream is of no more use. */
export function frameSplitter(onFrame: (frame: Frame) => void): (chunk: Buffer) => void {
  let held: Buffer = Buffer.alloc(0);
  let heldBytes = 0;
  return (chunk): void => {
    // The room doubles, so a long message that comes byte by byte is not copied at each.
    if (heldBytes + chunk.length > held.length) held = Buffer.concat([held], 2 * (heldBytes + chunk.length));
    heldBytes += chunk.copy(held, heldBytes);
    let rest = held.subarray(0, heldBytes);
    while (rest.length >= HEADER_BYTES) {
      const length = lengthOf(rest);
      if (rest.length < length) break;
      onFrame({
        type: rest.readUInt16BE(0) & 0x3ff,
        id: rest.readUInt32BE(6),
        body: rest.subarray(HEADER_BYTES, length),
      });
      rest = rest.subarray(length);
    }
    // What has been handed on is never written over.
    if (rest.length < heldBytes) [held, heldBytes] = [rest, rest.length];
  };
}
