import { messageOf } from '@tagrange/contract';
import { useState } from 'preact/hooks';
import { refreshAll } from './news';

export interface Action {
  busy: boolean;
  problem: string | undefined;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** Tracks a change that the user asked for, and reloads what is on show after it. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  async function run(work: () => Promise<unknown>): Promise<void> {
    setBusy(true);
    setProblem(undefined);
    try {
      await work();
    } catch (error) {
      setProblem(messageOf(error));
    }
    setBusy(false);
    refreshAll();
  }
  return { busy, problem, run };
}
