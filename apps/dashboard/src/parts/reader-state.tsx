import type { ReaderHealth } from '@tagrange/contract';
import type { JSX } from 'preact';
import { status } from '../state/news';
import { Notice } from './notice';

function stateOf({ state, readsPerS, lastReadAt }: ReaderHealth): [label: string, tone: string] {
  if (state === 'down') return ['Down', 'bad'];
  if (readsPerS > 0) return ['Reading', 'good'];
  if (state === 'up') return ['No tag in range', 'info'];
  return [lastReadAt ? 'Not live' : 'Not heard yet', ''];
}

export function ReaderPill({ reader }: { reader: ReaderHealth }): JSX.Element {
  const [label, tone] = stateOf(reader);
  return <span class={`pill ${tone}`}>{label}</span>;
}

/** What keeps reads from arriving, each with its cure. */
export function Problems(): JSX.Element {
  return (
    <>
      {status.value?.problems.map(({ reader, message }) => (
        <Notice key={`${reader} ${message}`} tone="warn">
          {reader !== null && <strong>Reader {reader}: </strong>}
          {message}
        </Notice>
      ))}
    </>
  );
}
