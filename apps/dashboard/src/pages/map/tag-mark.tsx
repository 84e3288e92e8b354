import type { Place, Position } from '@tagrange/contract';
import type { JSX } from 'preact';
import { linePath } from '../../charts/chart';
import { linkTo } from '../../state/route';
import { shortEpc } from '../../words';

/** From metres in the room to pixels. */
export type Project = (placeM: Place) => Place;

const HUES = 7;
const MAX_LABEL_LENGTH = 24;

/** A tag keeps its colour from one visit to the next. */
export function lookOf({ epc, stale }: Position, isChosen: boolean): string {
  const hue = Number.parseInt(epc.slice(-6), 16) % HUES;
  return `${stale ? 'hue-stale' : `hue-${hue}`}${isChosen ? ' chosen' : ''}`;
}

export function choiceLink(epc: string, isChosen: boolean): string {
  return linkTo('map', { epc: isChosen ? undefined : epc });
}

interface Props {
  position: Position;
  project: Project;
  isChosen: boolean;
}

export function TagRegion({ position, project, isChosen }: Props): JSX.Element {
  const outlines = position.regionM.map((outline) => `${linePath(outline.map(project))}Z`);
  return <path class={`region ${position.status} ${lookOf(position, isChosen)}`} d={outlines.join('')} />;
}

export function TagMark({
  position,
  project,
  isChosen,
  isLabelled,
  width,
}: Props & { isLabelled: boolean; width: number }): JSX.Element | null {
  const { epc, name, solutions, status } = position;
  if (solutions.length === 0) return null;
  const full = name ?? shortEpc(epc);
  const label = `${full.length > MAX_LABEL_LENGTH ? `${full.slice(0, MAX_LABEL_LENGTH)}…` : full}${status === 'ok' ? '' : '?'}`;
  // Half the label's likely width, to keep it inside the picture.
  const halfPx = 3.6 * label.length;
  return (
    // The list beside the map serves the keyboard, in a steady order.
    <a
      class={`mark ${status} ${lookOf(position, isChosen)}`}
      href={choiceLink(epc, isChosen)}
      tabindex={-1}
      aria-label={name ?? epc}
    >
      {solutions.map(({ positionM }, index) => {
        const [x, y] = project(positionM);
        return (
          <g key={index} style={{ transform: `translate(${x}px, ${y}px)` }}>
            <circle class="reach" r={16} />
            <circle class="dot" r={6} />
            {isLabelled && (
              <text x={Math.max(0, halfPx - x) - Math.max(0, x + halfPx - width)} y={-12} text-anchor="middle">
                {label}
              </text>
            )}
          </g>
        );
      })}
    </a>
  );
}
