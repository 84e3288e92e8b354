import type { Place } from '@tagrange/contract';
import { Move } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { loadPicture, useFloorPlan } from '../../../floor/marks/use-floor-plan';
import { homeOf, Room, useFixtures } from '../../../floor/room';
import { Floor } from '../../../floor/view/floor';
import { Handle } from '../../../floor/view/handle';
import { useCamera } from '../../../floor/view/use-camera';
import { type Extent, extentOf, middleOf } from '../../../floor/view/view';
import { Card } from '../../../parts/card';
import { Field, FileButton, Form, InConfig, RemoveButton } from '../../../parts/fields';
import { Problem } from '../../../parts/notice';
import { changeFloorPlan, changeLayout, isInConfig, layout } from '../../../state/layout';
import { parseCoordinateM, typedLength, unit } from '../../../state/units';
import { useAction } from '../../../state/use-action';
import { useDraft } from '../use-draft';
import { Workbench } from '../workbench';
import { Scaling } from './scaling';

/** Until it is scaled, a plan is shown at this width. */
const UNSCALED_WIDTH_M = 20;

function sizeOf([lowM, highM]: Extent): Place {
  return [highM[0] - lowM[0], highM[1] - lowM[1]];
}

/** A picture of another shape than the last one needs a scale of its own. */
async function upload(file: File): Promise<void> {
  const { aspect } = await loadPicture(file);
  const cornersM = layout().settings.room.floorPlanBoundsM;
  await changeFloorPlan(file);
  if (!cornersM || isInConfig('room', 'floorPlanBoundsM')) return;
  const [widthM, depthM] = sizeOf(cornersM);
  if (Math.abs(widthM / depthM / aspect - 1) > 0.01) await changeLayout({ room: { floorPlanBoundsM: null } });
}

async function removePlan(): Promise<void> {
  await changeFloorPlan();
  if (!isInConfig('room', 'floorPlanBoundsM')) await changeLayout({ room: { floorPlanBoundsM: null } });
}

function PlanCard({ onScale }: { onScale: (() => void) | undefined }): JSX.Element {
  const { floorPlan } = layout();
  const { hasFailed } = useFloorPlan();
  const action = useAction();
  return (
    <Card title="Floor plan" hint="A drawing or a photo of one, as PNG, JPEG, WebP, GIF or SVG, of up to 10 MB.">
      <div class="actions">
        {floorPlan?.inConfig ? (
          <InConfig />
        ) : (
          <FileButton accept="image/*" isPrimary={!floorPlan} onFile={(file) => action.run(() => upload(file))}>
            {floorPlan ? 'Replace' : 'Upload a floor plan'}
          </FileButton>
        )}
        {onScale && (
          <button type="button" onClick={onScale}>
            Scale again
          </button>
        )}
        {floorPlan && !floorPlan.inConfig && <RemoveButton what="the floor plan" onRemove={removePlan} />}
      </div>
      <Problem text={action.problem ?? (hasFailed ? 'The floor plan could not be loaded.' : undefined)} />
    </Card>
  );
}

function SizeForm({ boundsM }: { boundsM: Extent | undefined }): JSX.Element {
  const shown = boundsM ? sizeOf(boundsM).map(typedLength) : ['', ''];
  const [texts, setTexts] = useState(shown);
  function save(): Promise<void> {
    const lowM = boundsM?.[0] ?? [0, 0];
    const sizeM = texts.map(parseCoordinateM);
    if (sizeM.some((lengthM) => lengthM <= 0)) throw new Error('The width and the depth must be more than 0.');
    return changeLayout({ room: { boundsM: [lowM, lowM.map((lengthM, axis) => lengthM + sizeM[axis])] } });
  }
  return (
    <Form onSubmit={save}>
      <div class="pair">
        {['Width', 'Depth'].map((label, axis) => (
          <Field
            key={label}
            label={label}
            suffix={unit.value}
            value={texts[axis]}
            onInput={(text) => setTexts(texts.with(axis, text))}
          />
        ))}
      </div>
      {texts.join() !== shown.join() && <button type="submit">Set the size</button>}
    </Form>
  );
}

function Walls({ onScale }: { onScale: (() => void) | undefined }): JSX.Element {
  const stored = useFixtures();
  const draft = useDraft<{ boundsM?: Extent; floorPlanBoundsM?: Extent }>((room) => changeLayout({ room }));
  const boundsM = draft.value?.boundsM ?? stored.boundsM;
  const picture = stored.picture && {
    ...stored.picture,
    cornersM: draft.value?.floorPlanBoundsM ?? stored.picture.cornersM,
  };
  const steering = useCamera(extentOf([...homeOf(stored), ...(stored.picture?.cornersM ?? [])]));
  const isFixed = isInConfig('room', 'boundsM');

  function shifted(cornersM: Extent, toM: Place): Extent {
    const fromM = middleOf(cornersM);
    return cornersM.map((cornerM) =>
      cornerM.map((lengthM, axis) => Number((lengthM + toM[axis] - fromM[axis]).toFixed(3))),
    ) as Extent;
  }
  const map = (
    <Floor steering={steering} prompt={!boundsM && 'The room will show here'}>
      {(view) => (
        <Room view={view} fixtures={{ ...stored, boundsM, picture }}>
          {!isFixed &&
            boundsM?.map((cornerM, index) => (
              <Handle
                key={index}
                view={view}
                at={view.project(cornerM)}
                label="Corner of the room"
                {...draft.handlers((placeM: Place) => ({
                  boundsM: extentOf([placeM, (stored.boundsM ?? boundsM)[1 - index]]),
                }))}
              />
            ))}
          {picture && onScale && (
            <Handle
              view={view}
              at={view.project(middleOf(picture.cornersM))}
              label="Move the plan"
              {...draft.handlers((placeM: Place) => ({ floorPlanBoundsM: shifted(picture.cornersM, placeM) }))}
            >
              <circle class="knob" r={12} />
              <Move class="glyph" x={-7} y={-7} size={14} />
            </Handle>
          )}
        </Room>
      )}
    </Floor>
  );
  const hint = boundsM
    ? `Tags are looked for only inside the walls.${isFixed ? '' : ' Drag the two corners to fit them.'}`
    : 'Without a plan, the size of the room is enough.';
  return (
    <Workbench map={map}>
      <PlanCard onScale={onScale} />
      <Card title="Walls" hint={hint}>
        {isFixed ? <InConfig /> : <SizeForm key={`${stored.boundsM} ${unit.value}`} boundsM={stored.boundsM} />}
        <Problem text={draft.problem} />
      </Card>
    </Workbench>
  );
}

export function PlanStep(): JSX.Element {
  const { floorPlan, settings } = layout();
  const { boundsM, floorPlanBoundsM } = settings.room;
  const { image, picture } = useFloorPlan();
  const [isRescaling, setIsRescaling] = useState(false);
  const stop = (): void => setIsRescaling(false);
  const removing = useAction();
  if (image && !floorPlanBoundsM && !(floorPlan?.inConfig && boundsM)) {
    const [xM, yM] = boundsM?.[0] ?? [0, 0];
    const cornersM: Extent = [
      [xM, yM],
      [xM + UNSCALED_WIDTH_M, yM + UNSCALED_WIDTH_M / image.aspect],
    ];
    return (
      <Scaling
        picture={{ url: image.url, cornersM }}
        isScaled={false}
        onEnd={stop}
        onCancel={() => removing.run(removePlan)}
      />
    );
  }
  if (picture && isRescaling) return <Scaling picture={picture} isScaled onEnd={stop} onCancel={stop} />;
  return (
    <Walls onScale={picture && !isInConfig('room', 'floorPlanBoundsM') ? () => setIsRescaling(true) : undefined} />
  );
}
