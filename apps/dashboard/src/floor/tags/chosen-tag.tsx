import type { Place, Position } from '@tagrange/contract';
import type { JSX } from 'preact';
import { linePath } from '../../charts/chart';
import { shortLabel, textWidth } from '../view/text';
import type { View } from '../view/view';
import { type Box, boxAbout } from './labels';

const FLAG_HEIGHT_PX = 22;

/** Where the chosen tag is, or each of the places where it may be. */
export interface Pin {
  placeM: Place;
  label: string;
  isDoubtful?: boolean;
}

export function pinsOf({ solutions, status }: Position, label: string): Pin[] {
  const isDoubtful = status !== 'ok';
  return solutions.map(({ positionM }) => ({
    placeM: positionM,
    label: `${shortLabel(label)}${isDoubtful ? '?' : ''}`,
    isDoubtful,
  }));
}

/** Above the pin, unless the map ends there. */
function flagBox(view: View, { placeM, label }: Pin): Box {
  const [x, y] = view.project(placeM);
  const width = textWidth(label) + 16;
  const isInside = x >= 0 && x <= view.width;
  const middle = isInside ? Math.max(width / 2 + 2, Math.min(view.width - width / 2 - 2, x)) : x;
  return boxAbout([middle, y + (y < 40 ? 23 : -23)], width, FLAG_HEIGHT_PX);
}

/** The flags and dots of the pins, which labels keep clear of. */
export function pinBoxes(view: View, pins: Pin[]): Box[] {
  return pins.flatMap((pin) => [flagBox(view, pin), boxAbout(view.project(pin.placeM), 18)]);
}

export function Region({ view, regionM }: { view: View; regionM: Place[][] }): JSX.Element {
  return (
    <path class="region chosen" d={regionM.map((outline) => `${linePath(outline.map(view.project))}Z`).join('')} />
  );
}

export function PinMark({ view, pin }: { view: View; pin: Pin }): JSX.Element {
  const [x, y] = view.project(pin.placeM);
  const { left, top, width, height } = flagBox(view, pin);
  return (
    <g class={pin.isDoubtful ? 'pin doubtful' : 'pin'}>
      <circle class="dot" cx={x} cy={y} r={7} />
      <rect x={left} y={top} width={width} height={height} rx={6} />
      <text x={left + width / 2} y={top + height / 2} dy="0.35em" text-anchor="middle">
        {pin.label}
      </text>
    </g>
  );
}
