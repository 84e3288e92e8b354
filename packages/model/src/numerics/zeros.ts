const SLAB_LENGTH = 8192;
let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/** As `new Float64Array(length)`, whose own buffer costs more than a short vector's arithmetic. Short ones share a buffer. */
export function zeros(length: number): Float64Array {
  if (length > SLAB_LENGTH / 8) return new Float64Array(length);
  if (used + length > SLAB_LENGTH) [slab, used] = [new ArrayBuffer(8 * SLAB_LENGTH), 0];
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}
