const QUIET_MS = 10_000;

/** Passes on at most one message every ten seconds, so that a fault at every read cannot flood the log. */
export function occasionally(
  write: (message: string) => void,
  nowMs: () => number = Date.now,
): (message: string) => void {
  let lastMs = -Infinity;
  let skipped = 0;
  return (message: string): void => {
    if (nowMs() - lastMs < QUIET_MS) {
      skipped++;
      return;
    }
    write(skipped > 0 ? `${message} (${skipped} more since the last such line.)` : message);
    lastMs = nowMs();
    skipped = 0;
  };
}
