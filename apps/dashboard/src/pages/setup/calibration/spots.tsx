import type { Place, Spot } from '@tagrange/contract';
import { Crosshair, Pencil } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../../../parts/card';
import { Field, Form, RemoveButton } from '../../../parts/fields';
import { HeldTag, PickedTag } from '../../../parts/held-tag';
import { Recorder, type Recording, startOfRecording } from '../../../parts/recording/recorder';
import { change } from '../../../state/client';
import { formatPlace, inUnitText, parseCoordinateM, typedLength, unit } from '../../../state/units';
import { countOf, tagLabel } from '../../../words';

export function placeIn(texts: string[]): Place {
  return texts.map(parseCoordinateM) as Place;
}

function PlaceFields({ texts, onInput }: { texts: string[]; onInput: (texts: string[]) => void }): JSX.Element {
  return (
    <div class="pair">
      {['x', 'y'].map((label, axis) => (
        <Field
          key={label}
          label={label}
          suffix={unit.value}
          value={texts[axis]}
          onInput={(text) => onInput(texts.with(axis, text))}
        />
      ))}
    </div>
  );
}

interface NewSpotProps {
  /** The place as typed, or as a click on the map filled it in. */
  texts: string[];
  epc: string | undefined;
  onTexts: (texts: string[]) => void;
  onTag: (epc: string | undefined) => void;
  onEnd: (isSaved: boolean) => void;
}

export function NewSpot({ texts, epc, onTexts, onTag, onEnd }: NewSpotProps): JSX.Element {
  const [recording, setRecording] = useState<Recording>();
  if (recording)
    return <Recorder recording={recording} onEnd={(isSaved) => (isSaved ? onEnd(true) : setRecording(undefined))} />;
  async function begin(): Promise<void> {
    if (epc) setRecording({ epc, placeM: placeIn(texts), sinceMs: await startOfRecording(epc) });
  }
  return (
    <Card title="New spot">
      <Form onSubmit={begin}>
        <ol class="steps">
          <li>
            <h3>Pick a tag</h3>
            {epc ? <PickedTag epc={epc} onChange={() => onTag(undefined)} /> : <HeldTag onPick={onTag} />}
          </li>
          <li>
            <h3>Click a place on the map, and put the tag there</h3>
            <PlaceFields texts={texts} onInput={onTexts} />
          </li>
        </ol>
        <div class="actions">
          <button type="submit" class="primary" disabled={!epc}>
            Start recording
          </button>
          <button type="button" onClick={() => onEnd(false)}>
            Cancel
          </button>
        </div>
      </Form>
    </Card>
  );
}

function SpotRow({ spot, number, onChange }: { spot: Spot; number: number; onChange: () => void }): JSX.Element {
  const [texts, setTexts] = useState<string[]>();
  async function correct(): Promise<void> {
    await change('PATCH', `spots/${spot.id}`, { placeM: placeIn(texts ?? []) });
    setTexts(undefined);
    onChange();
  }
  return (
    <li>
      <div class="spaced wrap tight">
        <span class="spot-number">{number}</span>
        <span class="grow">
          <strong>{formatPlace(spot.placeM)}</strong>
          <small class="muted">
            {tagLabel(spot)} · {countOf(spot.antennas.length, 'antenna')}
          </small>
        </span>
        <button
          type="button"
          class="icon"
          aria-label={`Correct spot ${number}`}
          aria-expanded={texts !== undefined}
          onClick={() => setTexts(texts ? undefined : spot.placeM.map(typedLength))}
        >
          <Pencil size={16} />
        </button>
        <RemoveButton what={`spot ${number}`} onRemove={() => change('DELETE', `spots/${spot.id}`).then(onChange)} />
      </div>
      {spot.warnings.map((warning) => (
        <small key={warning} class="warn">
          {inUnitText(warning)}
        </small>
      ))}
      {texts && (
        <Form onSubmit={correct}>
          <PlaceFields texts={texts} onInput={setTexts} />
          <button type="submit" class="primary">
            Save
          </button>
        </Form>
      )}
    </li>
  );
}

interface Props {
  spots: Spot[];
  onAdd: () => void;
  onChange: () => void;
}

export function Spots({ spots, onAdd, onChange }: Props): JSX.Element {
  return (
    <Card
      title="Sharpen it with spots"
      hint="A spot is a tag at a place that you know. Each one teaches every antenna."
    >
      <ul class="rows">
        {spots.map((spot, index) => (
          <SpotRow key={spot.id} spot={spot} number={index + 1} onChange={onChange} />
        ))}
      </ul>
      <div class="actions">
        <button type="button" onClick={onAdd}>
          <Crosshair size={16} />
          Add a spot
        </button>
      </div>
    </Card>
  );
}
