interface Kept {
  id: number;
  promoted: boolean;
  inputs: string;
}

/** Passes over nightly repeats of the same inputs, since going back to one of those would change nothing. */
export function rollbackTarget<Fit extends Kept>(
  newestFirst: readonly Fit[],
  inForceId?: number | null,
): Fit | undefined {
  const inForce = newestFirst.find(({ id }) => id === inForceId);
  const earlier = newestFirst.filter(({ id, promoted }) => promoted && inForce && id < inForce.id);
  return earlier.find(({ inputs }) => inputs !== inForce?.inputs) ?? earlier.at(0);
}
