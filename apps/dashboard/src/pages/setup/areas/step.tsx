import type { Place } from '@tagrange/contract';
import { DoorOpen, SquareDashed } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { linePath } from '../../../charts/chart';
import { homeOf, Room, useFixtures } from '../../../floor/room';
import { Floor, placeUnder } from '../../../floor/view/floor';
import { Handle } from '../../../floor/view/handle';
import { useCamera } from '../../../floor/view/use-camera';
import type { Pixel, View } from '../../../floor/view/view';
import { Card } from '../../../parts/card';
import { Field, Form, InConfig, RemoveButton, SavedField } from '../../../parts/fields';
import { Problem } from '../../../parts/notice';
import { changeLayout, isInConfig } from '../../../state/layout';
import { useDraft } from '../use-draft';
import { Workbench } from '../workbench';
import { drawn, isSame, NOUNS, outlineOf, type Shape, storedShapes, storeShape } from './shapes';

function promptFor({ section, pointsM: { length } }: Shape): string {
  if (section === 'gates') return ['Click one side of the doorway', 'Click its other side'][length] ?? 'Name the gate';
  return (
    ['Click a corner of the zone', 'Click the opposite corner, or the next one'][length] ??
    'Name the zone, or click more corners'
  );
}

function SketchCard({ sketch, onChange }: { sketch: Shape; onChange: (sketch?: Shape) => void }): JSX.Element {
  const noun = NOUNS[sketch.section];
  async function save(): Promise<void> {
    const shape = { ...sketch, name: sketch.name.trim(), pointsM: outlineOf(sketch) };
    if (storedShapes().some((other) => isSame(shape, other)))
      throw new Error(`There is already a ${noun} of that name.`);
    await storeShape(shape);
    onChange();
  }
  const hint =
    sketch.section === 'zones'
      ? 'Two clicks make a rectangle. For any other shape, click its corners in turn.'
      : 'A tag that crosses the line gives one event, with its direction.';
  return (
    <Card title={`New ${noun}`} hint={hint}>
      <Form onSubmit={save}>
        <Field label={`Name of the ${noun}`} value={sketch.name} onInput={(name) => onChange({ ...sketch, name })} />
        <div class="actions">
          <button type="submit" class="primary" disabled={sketch.pointsM.length < 2}>
            Save
          </button>
          <button
            type="button"
            disabled={sketch.pointsM.length === 0}
            onClick={() => onChange({ ...sketch, pointsM: sketch.pointsM.slice(0, -1) })}
          >
            Undo
          </button>
          <button type="button" onClick={() => onChange()}>
            Cancel
          </button>
        </div>
      </Form>
    </Card>
  );
}

function ShapeFields({ shape, onRename }: { shape: Shape; onRename: (shape: Shape) => void }): JSX.Element {
  const { section, name, pointsM } = shape;
  const flip = useDraft(storeShape);
  if (isInConfig(section, name)) return <InConfig />;
  return (
    <div class="form">
      <SavedField
        label="Name"
        value={name}
        onSave={(rename) =>
          changeLayout({ [section]: [{ name, rename }] }).then(() => onRename({ ...shape, name: rename }))
        }
      />
      <div class="actions">
        {section === 'gates' && (
          <button type="button" class="small" onClick={() => flip.save({ ...shape, pointsM: pointsM.toReversed() })}>
            Turn its arrow
          </button>
        )}
        <RemoveButton
          hasText
          what={`this ${NOUNS[section]}`}
          onRemove={() => changeLayout({ [section]: [{ name, remove: true }] })}
        />
      </div>
      <Problem text={flip.problem} />
    </div>
  );
}

export function AreasStep(): JSX.Element {
  const fixtures = useFixtures();
  const steering = useCamera(homeOf(fixtures));
  const [sketch, setSketch] = useState<Shape>();
  const [choice, choose] = useState<Shape>();
  const draft = useDraft(storeShape);
  const shapes = storedShapes().map((shape) => (draft.value && isSame(draft.value, shape) ? draft.value : shape));
  const chosen = sketch ? undefined : shapes.find((shape) => isSame(choice, shape));
  const edited = sketch ?? (chosen && !isInConfig(chosen.section, chosen.name) ? chosen : undefined);

  function addPoint(pixel: Pixel, view: View): void {
    if (!sketch) choose(undefined);
    else if (sketch.section === 'zones' || sketch.pointsM.length < 2) {
      setSketch({ ...sketch, pointsM: [...sketch.pointsM, placeUnder(view, pixel)] });
    }
  }
  function handle(view: View, shape: Shape, index: number): JSX.Element {
    const moved = (placeM: Place): Shape => ({ ...shape, pointsM: shape.pointsM.with(index, placeM) });
    const redraw = (placeM: Place): void => setSketch(moved(placeM));
    const handlers = sketch ? { onDrag: redraw, onDrop: redraw } : draft.handlers(moved);
    return <Handle key={index} view={view} at={view.project(shape.pointsM[index])} label="Corner" {...handlers} />;
  }
  const map = (
    <Floor
      steering={steering}
      cursor={sketch && 'crosshair'}
      prompt={sketch ? promptFor(sketch) : edited && 'Drag a corner to move it'}
      onPick={addPoint}
    >
      {(view) => (
        <Room
          view={view}
          fixtures={{ ...fixtures, ...drawn(shapes) }}
          chosen={chosen && { [NOUNS[chosen.section]]: chosen.name }}
        >
          {sketch && sketch.pointsM.length > 1 && (
            <path
              class="sketch"
              d={`${linePath(outlineOf(sketch).map(view.project))}${sketch.section === 'zones' ? 'Z' : ''}`}
            />
          )}
          {edited?.pointsM.map((_, index) => handle(view, edited, index))}
        </Room>
      )}
    </Floor>
  );
  return (
    <Workbench map={map}>
      {sketch ? (
        <SketchCard sketch={sketch} onChange={setSketch} />
      ) : (
        <Card
          title="Zones and gates"
          hint="A zone says where a tag is, such as on the shelves. A gate says when it goes through a door."
        >
          <div class="actions">
            <button
              type="button"
              class={shapes.length === 0 ? 'primary' : undefined}
              onClick={() => setSketch({ section: 'zones', name: '', pointsM: [] })}
            >
              <SquareDashed size={16} />
              Draw a zone
            </button>
            <button type="button" onClick={() => setSketch({ section: 'gates', name: '', pointsM: [] })}>
              <DoorOpen size={16} />
              Draw a gate
            </button>
          </div>
          <Problem text={draft.problem} />
          <ul class="choices" aria-label="Zones and gates">
            {shapes.map((shape) => (
              <li key={`${shape.section} ${shape.name}`}>
                <button
                  type="button"
                  aria-expanded={shape === chosen}
                  onClick={() => choose(shape === chosen ? undefined : shape)}
                >
                  <span class={`swatch ${NOUNS[shape.section]}`} />
                  <strong class="grow">{shape.name}</strong>
                  <span class="muted">{NOUNS[shape.section]}</span>
                </button>
                {shape === chosen && <ShapeFields shape={shape} onRename={choose} />}
              </li>
            ))}
          </ul>
        </Card>
      )}
    </Workbench>
  );
}
