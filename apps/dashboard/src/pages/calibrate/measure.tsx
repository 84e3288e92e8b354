import type { Antenna } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Card } from '../../parts/card';
import { Notice, Problem } from '../../parts/notice';
import { Recorder, type Recording, startOfRecording } from '../../parts/recording/recorder';
import { replaceRoute, route } from '../../state/route';
import { formatLength, parseLengthM, suggestedLength, unit } from '../../state/units';
import { useAction } from '../../state/use-action';
import { TagPicker } from './tag-picker';

/** Near enough to be read by any antenna, and beyond its near field. */
const FIRST_DISTANCE_M = 1;

interface Props {
  antenna: Antenna;
  suggestionM: number | undefined;
  /** The suggestion is then out of date. */
  isFitting: boolean;
  onSaved: () => void;
}

export function Measure({ antenna, suggestionM = FIRST_DISTANCE_M, isFitting, onSaved }: Props): JSX.Element {
  const epc = route.value.query.get('epc') ?? '';
  const [text, setText] = useState('');
  const [recording, setRecording] = useState<Recording & { distanceM: number }>();
  const [ended, setEnded] = useState<{ savedM?: number }>();
  const input = useRef<HTMLInputElement>(null);
  const action = useAction();
  useEffect(() => ended && input.current?.focus({ preventScroll: true }), [ended]);

  async function begin(): Promise<void> {
    const distanceM = parseLengthM(text);
    setRecording({ ...antenna, epc, sinceMs: await startOfRecording(epc), distanceM });
  }
  function end(isSaved: boolean): void {
    setEnded({ savedM: isSaved ? recording?.distanceM : undefined });
    setRecording(undefined);
    if (!isSaved) return;
    setText('');
    onSaved();
  }

  if (recording) return <Recorder recording={recording} onEnd={end} />;
  return (
    <Card title="Measure a distance">
      {ended?.savedM !== undefined && (
        <Notice tone="good">Saved {formatLength(ended.savedM)}. Now move the tag.</Notice>
      )}
      <form
        onSubmit={(event) => {
          event.preventDefault();
          action.run(begin);
        }}
      >
        <ol class="steps">
          <li>
            <TagPicker
              antenna={antenna}
              epc={epc}
              onChange={(chosen) => replaceRoute('calibrate', { ...antenna, epc: chosen })}
            />
          </li>
          <li>
            <h3>{isFitting ? 'Move it to a new distance' : `Put it about ${suggestedLength(suggestionM)} away`}</h3>
            <p class="muted">Stand it facing the antenna, clear of metal and of your hand.</p>
          </li>
          <li>
            <label class="field">
              Measured distance
              <span class="suffixed">
                <input
                  ref={input}
                  required
                  inputMode="decimal"
                  autocomplete="off"
                  value={text}
                  onInput={(event) => setText(event.currentTarget.value)}
                />
                <span>{unit.value}</span>
              </span>
            </label>
            <p class="muted">Straight from the antenna’s face to the tag.</p>
          </li>
        </ol>
        <Problem text={action.problem} />
        <button type="submit" class="primary" disabled={action.busy}>
          Start recording
        </button>
      </form>
    </Card>
  );
}
