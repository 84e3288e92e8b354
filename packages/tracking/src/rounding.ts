/** Rounds metres, or metres a second, for output. */
export function millimetres(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}
