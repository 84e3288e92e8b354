import type { StoredRoom } from '@tagrange/contract';
import type { JSX } from 'preact';
import type { View } from '../../../floor/view/view';
import { layout } from '../../../state/layout';
import { portName } from '../../../words';

/** A line from each antenna that the tags place elsewhere than the layout does, to where it seems to be. */
export function Misplaced({ view, room }: { view: View; room: StoredRoom | undefined }): JSX.Element {
  return (
    <>
      {room?.antennas.map((antenna) => {
        const placeM = layout().antennas.find((each) => portName(each) === portName(antenna))?.placeM;
        if (!antenna.seemsAtM || !placeM) return null;
        const [x, y] = view.project(antenna.seemsAtM);
        return (
          <g key={portName(antenna)} class="misplaced">
            <path d={`M${view.project(placeM)}L${x} ${y}`} />
            <rect x={x - 12} y={y - 10} width={24} height={20} rx={6} />
            <text x={x} y={y} dy="0.35em" text-anchor="middle">
              {antenna.antenna}?
            </text>
          </g>
        );
      })}
    </>
  );
}
