const PUBLISH = 3;
/** The longest topic, and as much again for a packet's other fields. */
const OVERHEAD_BYTES = 2 * 65_536;
const MAX_HEADER_BYTES = 5;

/** The fixed header (MQTT 5, section 2.1) at `start`, or undefined if it is not all there yet. */
function readHeader(bytes: Buffer, start: number): { headerBytes: number; bodyBytes: number } | undefined {
  let bodyBytes = 0;
  for (let index = 1; index < MAX_HEADER_BYTES; index++) {
    if (start + index >= bytes.length) return undefined;
    bodyBytes += (bytes[start + index] & 0x7f) * 128 ** (index - 1);
    if (bytes[start + index] < 0x80) return { headerBytes: index + 1, bodyBytes };
  }
  throw new Error('the bytes are not MQTT');
}

function writeHeader(firstByte: number, bodyBytes: number): Buffer {
  const bytes = [firstByte];
  let rest = bodyBytes;
  for (; rest >= 128; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  return Buffer.from([...bytes, rest]);
}

/**
 * A filter for a stream of MQTT packets. The parsers buffer a whole packet, which may be 256 MB. This shortens an
 * oversized PUBLISH to just past the limit, so it can be counted and acknowledged; closing the connection would
 * make its sender repeat it for ever. Any other oversized packet throws.
 */
export function packetLimiter(maxPayloadBytes: number): (chunk: Buffer) => Buffer[] {
  const maxBodyBytes = maxPayloadBytes + OVERHEAD_BYTES;
  let partialHeader: Buffer | undefined;
  let toPass = 0;
  let toSkip = 0;

  return (chunk: Buffer): Buffer[] => {
    const bytes = partialHeader ? Buffer.concat([partialHeader, chunk]) : chunk;
    partialHeader = undefined;
    const pieces: Buffer[] = [];
    let pieceStart = 0;
    let at = 0;
    const omit = (count: number): void => {
      if (at > pieceStart) pieces.push(bytes.subarray(pieceStart, at));
      at += count;
      pieceStart = at;
    };

    while (at < bytes.length) {
      if (toPass > 0) {
        const count = Math.min(toPass, bytes.length - at);
        toPass -= count;
        at += count;
      } else if (toSkip > 0) {
        const count = Math.min(toSkip, bytes.length - at);
        toSkip -= count;
        omit(count);
      } else {
        const header = readHeader(bytes, at);
        const firstByte = bytes[at];
        if (!header) {
          partialHeader = bytes.subarray(at);
          omit(partialHeader.length);
        } else if (header.bodyBytes <= (firstByte >> 4 === PUBLISH ? maxBodyBytes : OVERHEAD_BYTES)) {
          toPass = header.headerBytes + header.bodyBytes;
        } else if (firstByte >> 4 === PUBLISH) {
          omit(header.headerBytes);
          pieces.push(writeHeader(firstByte, maxBodyBytes));
          toPass = maxBodyBytes;
          toSkip = header.bodyBytes - maxBodyBytes;
        } else {
          throw new Error('a control packet is too large');
        }
      }
    }
    omit(0);
    return pieces;
  };
}
