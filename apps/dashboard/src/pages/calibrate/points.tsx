import type { CalibrationPoint, MeasuredPoint } from '@tagrange/contract';
import { Pencil, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Card } from '../../parts/card';
import { RemoveButton } from '../../parts/fields';
import { Problem } from '../../parts/notice';
import { change } from '../../state/client';
import { canEdit } from '../../state/layout';
import { withQuery } from '../../state/route';
import { formatLength, inUnitText, parseLengthM, typedLength, unit } from '../../state/units';
import { useAction } from '../../state/use-action';
import { countOf, formatAge, tagLabel } from '../../words';

type Edit = 'correct' | 'remove';

function Editor({
  point,
  edit,
  onEnd,
}: {
  point: MeasuredPoint;
  edit: Edit;
  onEnd: (isChanged: boolean) => void;
}): JSX.Element {
  const [text, setText] = useState(typedLength(point.distanceM));
  const form = useRef<HTMLFormElement>(null);
  const action = useAction();
  useEffect(() => form.current?.querySelector<HTMLElement>('input, button')?.focus(), []);
  function submit(event: Event): void {
    event.preventDefault();
    action.run(async () => {
      if (edit === 'remove') await change('DELETE', `points/${point.id}`);
      else await change('PATCH', `points/${point.id}`, { distanceM: parseLengthM(text) });
      onEnd(true);
    });
  }
  return (
    <form class="editor" ref={form} onSubmit={submit} onKeyDown={(event) => event.key === 'Escape' && onEnd(false)}>
      <div class="actions">
        {edit === 'remove' ? (
          <span>Remove this point?</span>
        ) : (
          <span class="suffixed">
            <input
              aria-label="Corrected distance"
              required
              inputMode="decimal"
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
            />
            <span>{unit.value}</span>
          </span>
        )}
        <button type="submit" class={edit === 'remove' ? 'danger' : 'primary'} disabled={action.busy}>
          {edit === 'remove' ? 'Remove' : 'Save'}
        </button>
        <button type="button" onClick={() => onEnd(false)}>
          Cancel
        </button>
      </div>
      <Problem text={action.problem} />
    </form>
  );
}

function Point({
  point,
  verdict,
  onChange,
}: {
  point: MeasuredPoint;
  verdict?: CalibrationPoint;
  onChange: () => void;
}): JSX.Element {
  const [edit, setEdit] = useState<Edit>();
  const pencil = useRef<HTMLButtonElement>(null);
  const distance = formatLength(point.distanceM);
  const tag = tagLabel(point);
  function end(isChanged: boolean): void {
    setEdit(undefined);
    pencil.current?.focus();
    if (isChanged) onChange();
  }
  return (
    <li>
      <div class="point-row">
        <strong>{distance}</strong>
        <span>
          {!verdict ? (
            <span class="muted">not fitted yet</span>
          ) : (
            verdict.heldOutM !== null && (
              <>
                <span class="muted">estimated as</span> {formatLength(verdict.heldOutM)}
              </>
            )
          )}
        </span>
        <small class="muted">
          {tag} · {countOf(point.channels, 'channel')} · {formatAge(point.end)}
        </small>
        <span class="tools" hidden={!canEdit()}>
          <button
            type="button"
            class="icon"
            ref={pencil}
            aria-label={`Correct ${distance}`}
            title="Correct"
            onClick={() => setEdit('correct')}
          >
            <Pencil size={16} />
          </button>
          <button
            type="button"
            class="icon"
            aria-label={`Remove ${distance}`}
            title="Remove"
            onClick={() => setEdit('remove')}
          >
            <Trash2 size={16} />
          </button>
        </span>
      </div>
      {verdict?.warning && <small class="warn">{inUnitText(verdict.warning)}</small>}
      {edit && <Editor key={edit} point={point} edit={edit} onEnd={end} />}
    </li>
  );
}

interface Props {
  points: MeasuredPoint[];
  /** What refits said of the points, the newest first. */
  verdicts: CalibrationPoint[];
  onChange: () => void;
}

export function Points({ points, verdicts, onChange }: Props): JSX.Element {
  const [{ reader, antenna }] = points;
  const verdictOf = (point: MeasuredPoint): CalibrationPoint | undefined =>
    verdicts.find(
      ({ epc, start, distanceM }) => epc === point.epc && start === point.start && distanceM === point.distanceM,
    );
  return (
    <Card title="Points" hint="Each is checked by estimating it from all the others.">
      <ul class="rows">
        {points.map((point) => (
          <Point key={point.id} point={point} verdict={verdictOf(point)} onChange={onChange} />
        ))}
      </ul>
      {canEdit() && points.length > 1 && (
        <div class="actions">
          <RemoveButton
            hasText
            what={`all ${points.length} points`}
            onRemove={() => change('DELETE', withQuery('points', { reader, antenna })).then(onChange)}
          />
        </div>
      )}
    </Card>
  );
}
