import type { Antenna, Refit } from '@tagrange/contract';
import { useRef } from 'preact/hooks';
import { change } from './client';
import { withQuery } from './route';
import { useAction } from './use-action';

export interface Refitter {
  busy: boolean;
  /** Why the last refit changed nothing. */
  problem: string | undefined;
  start(): void;
}

function check({ error, antennas, room }: Refit, isOfRoom: boolean): void {
  const result = isOfRoom ? room : antennas[0];
  if (!result) throw new Error(error ?? 'There is nothing to fit, so the calibration stays as it was.');
  if (result.outcome !== 'promoted') throw new Error(`The new fit is not in force. ${result.reason ?? ''}`);
}

/** Refits one antenna, or else the room. Changes that are made during a refit get one more refit after it, however many they are. */
export function useRefit(antenna?: Antenna): Refitter {
  const { busy, problem, run } = useAction();
  const state = useRef({ isRunning: false, isWanted: false }).current;
  async function start(): Promise<void> {
    state.isWanted = true;
    if (state.isRunning) return;
    state.isRunning = true;
    while (state.isWanted) {
      state.isWanted = false;
      await run(async () => check(await change<Refit>('POST', withQuery('refits', { ...antenna })), !antenna));
    }
    state.isRunning = false;
  }
  return { busy, problem, start };
}
