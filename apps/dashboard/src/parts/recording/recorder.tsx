import { type Antenna, type Coverage, enoughForSpot, type Place } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { change, get, serverNowMs } from '../../state/client';
import { layout } from '../../state/layout';
import { formatLength, formatPlace } from '../../state/units';
import { useAction } from '../../state/use-action';
import { useStreamed } from '../../state/use-streamed';
import { portName } from '../../words';
import { Card } from '../card';
import { Notice, Problem } from '../notice';
import { ChannelMeter } from './channel-meter';

/** Before this, silence or a single channel is only the reader getting round. */
const PATIENCE_MS = 10_000;

/** A point, at a distance from one antenna, or a spot, which every antenna hears. */
export type Recording = { epc: string; sinceMs: number } & ((Antenna & { distanceM: number }) | { placeM: Place });

/** The server's time, from which a recording counts. */
export async function startOfRecording(epc: string): Promise<number> {
  return (await get<{ sinceMs: number }>(`tags/${encodeURIComponent(epc)}/coverage`)).sinceMs;
}

/** A hidden page stops listening while reads go on arriving, and by its return the tag may have been moved. */
function useWasAway(): boolean {
  const [wasAway, setWasAway] = useState(false);
  useEffect(() => {
    const leave = (): void => setWasAway(true);
    document.addEventListener('visibilitychange', leave);
    return () => document.removeEventListener('visibilitychange', leave);
  }, []);
  return wasAway;
}

export function Recorder({
  recording,
  onEnd,
}: {
  recording: Recording;
  onEnd: (isSaved: boolean) => void;
}): JSX.Element {
  const { epc, sinceMs } = recording;
  const isSpot = 'placeM' in recording;
  const antenna = isSpot ? undefined : { reader: recording.reader, antenna: recording.antenna };
  const coverages = useStreamed<Coverage[]>('coverage', { epc, ...antenna, sinceMs }) ?? [];
  const action = useAction();
  const cancel = useRef<HTMLButtonElement>(null);
  const listenedMs = serverNowMs() - sinceMs;
  // A spot learns from the level alone, where there is no phase.
  const isUsable = coverages.some(({ problem }) => isSpot || problem === null);
  const isEnough = isSpot ? enoughForSpot(coverages, listenedMs) : coverages.some(({ enough }) => enough);
  const wasAway = useWasAway();
  const isDone = isUsable && isEnough && !wasAway;
  const isOverdue = isEnough || listenedMs > PATIENCE_MS;
  const obstacle =
    coverages.length > 0
      ? !isSpot && coverages[0].problem
      : 'The tag has not been heard since the recording began. Bring it closer, or check that the reader is running.';

  function save(): void {
    action.run(async () => {
      await change('POST', isSpot ? 'spots' : 'points', recording);
      onEnd(true);
    });
  }
  useEffect(() => cancel.current?.focus(), []);
  useEffect(() => {
    if (isDone && !action.busy) save();
  }, [isDone]);

  return (
    <Card
      title={`Recording at ${isSpot ? formatPlace(recording.placeM) : formatLength(recording.distanceM)}`}
      hint={layout().names.get(epc) ?? epc}
    >
      {antenna ? (
        <ChannelMeter link={{ ...antenna, epc }} coverage={coverages[0]} />
      ) : (
        coverages.map((each) => <ChannelMeter key={portName(each)} link={each} coverage={each} isOneOfMany />)
      )}
      {isSpot && coverages.length === 0 && <strong>Listening…</strong>}
      <p>
        Leave the tag still, and stand clear of it. This saves by itself once the reader has been round its channels.
      </p>
      {wasAway && (
        <Notice tone="info">
          You left this page, so it waits for you. Save if the tag has not moved since you began.
        </Notice>
      )}
      {isOverdue && obstacle && <Notice tone="warn">{obstacle}</Notice>}
      <Problem text={action.problem} />
      <div class="actions">
        <button type="button" ref={cancel} disabled={action.busy} onClick={() => onEnd(false)}>
          Cancel
        </button>
        <button type="button" disabled={action.busy || !isUsable} onClick={save}>
          Save now
        </button>
      </div>
    </Card>
  );
}
