/** Cuts a list wherever two neighbours do not belong together. */
export function runsOf<T>(items: readonly T[], isBreak: (before: T, item: T, first: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && !isBreak(run[run.length - 1], item, run[0])) run.push(item);
    else runs.push([item]);
  }
  return runs;
}
