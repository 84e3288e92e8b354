import type { Posterior } from '@tagrange/contract';

const HEADER_BYTES = 16;

/** Little-endian: start and step as doubles, then the masses as singles. A fifth of the size of JSON. */
export function packPosterior({ startM, stepM, mass }: Posterior): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + 4 * mass.length);
  bytes.writeDoubleLE(startM, 0);
  bytes.writeDoubleLE(stepM, 8);
  for (const [cell, value] of mass.entries()) bytes.writeFloatLE(value, HEADER_BYTES + 4 * cell);
  return bytes;
}

export function unpackPosterior(bytes: Buffer): Posterior {
  const length = (bytes.length - HEADER_BYTES) / 4;
  const view = new DataView(bytes.buffer, bytes.byteOffset + HEADER_BYTES);
  const mass: number[] = [];
  for (let cell = 0; cell < length; cell++) mass.push(view.getFloat32(4 * cell, true));
  return { startM: bytes.readDoubleLE(0), stepM: bytes.readDoubleLE(8), mass };
}
