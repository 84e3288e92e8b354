import type { Place } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { linePath } from '../../../charts/chart';
import type { Picture } from '../../../floor/marks/ground';
import { Room } from '../../../floor/room';
import { Floor } from '../../../floor/view/floor';
import { Handle } from '../../../floor/view/handle';
import { useCamera } from '../../../floor/view/use-camera';
import { gapBetween } from '../../../floor/view/view';
import { Card } from '../../../parts/card';
import { Field, Form } from '../../../parts/fields';
import { changeLayout, layout } from '../../../state/layout';
import { parseCoordinateM, unit } from '../../../state/units';
import { Workbench } from '../workbench';
import { rescaled } from './rescale';

const PROMPTS = ['Click one end of a length that you know, such as a long wall', 'Click its other end'];

interface Props {
  picture: Picture;
  /** It has a scale already, and things may have been drawn on it. */
  isScaled: boolean;
  onEnd: () => void;
  onCancel: () => void;
}

/** Scales the plan by two clicks and the length between them. */
export function Scaling({ picture, isScaled, onEnd, onCancel }: Props): JSX.Element {
  const steering = useCamera(picture.cornersM);
  const [endsM, setEndsM] = useState<Place[]>([]);
  const [text, setText] = useState('');
  const [takesAll, setTakesAll] = useState(true);
  const { antennas, settings } = layout();
  const hasDrawings = antennas.some(({ placeM }) => placeM) || settings.zones.length + settings.gates.length > 0;

  async function apply(): Promise<void> {
    const factor = parseCoordinateM(text) / gapBetween(endsM[0], endsM[1]);
    if (!(factor > 0 && Number.isFinite(factor)))
      throw new Error('Click two different points, and give a length above 0.');
    await changeLayout(rescaled(picture.cornersM, factor, isScaled && takesAll));
    onEnd();
  }
  const map = (
    <Floor
      steering={steering}
      hasScale={false}
      cursor={endsM.length < 2 ? 'crosshair' : undefined}
      prompt={PROMPTS[endsM.length]}
      onPick={(pixel, view) => setEndsM([...endsM, view.placeAt(pixel)].slice(0, 2))}
    >
      {(view) => (
        <Room view={view} fixtures={{ picture, boundsM: picture.cornersM, antennas: [], zones: [], gates: [] }}>
          <path class="sketch" d={linePath(endsM.map(view.project))} />
          {endsM.map((endM, index) => {
            const move = (placeM: Place): void => setEndsM(endsM.with(index, placeM));
            return (
              <Handle
                key={index}
                view={view}
                at={view.project(endM)}
                label="End of the length"
                onDrag={move}
                onDrop={move}
              />
            );
          })}
        </Room>
      )}
    </Floor>
  );
  return (
    <Workbench map={map}>
      <Card
        title="Scale the plan"
        hint="Click both ends of something whose length you know. The longer it is, the better."
      >
        <Form onSubmit={apply}>
          <Field label="Length between the two points" suffix={unit.value} value={text} onInput={setText} />
          {isScaled && hasDrawings && (
            <label class="check">
              <input type="checkbox" checked={takesAll} onChange={() => setTakesAll(!takesAll)} />
              Move the walls, antennas, zones and gates with the plan
            </label>
          )}
          <div class="actions">
            <button type="submit" class="primary" disabled={endsM.length < 2}>
              Set the scale
            </button>
            <button type="button" onClick={onCancel}>
              Cancel
            </button>
          </div>
        </Form>
      </Card>
    </Workbench>
  );
}
