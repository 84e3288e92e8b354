import type { Layout, Place, Position } from '@tagrange/contract';
import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { linePath, spanOf } from '../../charts/chart';
import { request } from '../../state/client';
import { useLayout } from '../../state/layout';
import { inUnit, unit } from '../../state/units';
import { useSize } from '../../state/use-size';
import { antennaName } from '../../words';
import { type Project, TagMark, TagRegion } from './tag-mark';

const MARGIN_PX = 34;
/** With more tags than this, names would cover each other, so only the chosen one is labelled. */
const MAX_LABELS = 25;

/** An image element cannot send the token, so the picture is fetched. As a data URL, an SVG cannot run scripts. */
function useFloorPlan(isSet: boolean): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!isSet) return;
    const reader = new FileReader();
    reader.onload = () => setUrl(String(reader.result));
    request('floor-plan')
      .then(async (response) => reader.readAsDataURL(await response.blob()))
      .catch(() => setUrl(''));
  }, [isSet]);
  return url;
}

/** Without room bounds, the view grows by whole metres to take in the tags, so that it does not quiver. */
function extentOf({ boundsM, antennas, zones }: Layout, positions: Position[]): [Place, Place] {
  const fixed = [...antennas.map(({ positionM }) => positionM), ...zones.flatMap(({ polygonM }) => polygonM)];
  const points = [...fixed, ...(boundsM ?? positions.flatMap(({ regionM }) => regionM.flat()))];
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  if (boundsM)
    return [
      [Math.min(...xs), Math.min(...ys)],
      [Math.max(...xs), Math.max(...ys)],
    ];
  const [[left, right], [bottom, top]] = [spanOf(xs, 6), spanOf(ys, 6)];
  return [
    [Math.floor(left), Math.floor(bottom)],
    [Math.ceil(right), Math.ceil(top)],
  ];
}

function Floor({
  cornersM: [lowM, highM],
  project,
  picture,
}: {
  cornersM: [Place, Place];
  project: Project;
  picture?: string;
}): JSX.Element {
  const [[left, bottom], [right, top]] = [project(lowM), project(highM)];
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  const x = scaleLinear([inUnit(lowM[0]), inUnit(highM[0])], [left, right]);
  const y = scaleLinear([inUnit(lowM[1]), inUnit(highM[1])], [bottom, top]);
  return (
    <g>
      <rect class="floor" {...box} />
      {picture && <image class="floor-plan" href={picture} preserveAspectRatio="none" {...box} />}
      {x.ticks(Math.max(2, box.width / 60)).map((tick, index, all) => (
        <g key={tick}>
          {!picture && <path class="grid" d={`M${x(tick)} ${top}V${bottom}`} />}
          <text x={x(tick)} y={bottom + 24} text-anchor="middle">
            {index === all.length - 1 ? `${tick} ${unit.value}` : tick}
          </text>
        </g>
      ))}
      {y.ticks(Math.max(2, box.height / 60)).map((tick) => (
        <g key={tick}>
          {!picture && <path class="grid" d={`M${left} ${y(tick)}H${right}`} />}
          <text x={left - 14} y={y(tick)} dy="0.32em" text-anchor="end">
            {tick}
          </text>
        </g>
      ))}
      <rect class="walls" {...box} />
    </g>
  );
}

function Zone({ zone, project }: { zone: Layout['zones'][number]; project: Project }): JSX.Element {
  const corners = zone.polygonM.map(project);
  const top = Math.min(...corners.map(([, y]) => y));
  const xs = corners.map(([x]) => x);
  return (
    <g class="zone">
      <path d={`${linePath(corners)}Z`} />
      <text x={(Math.min(...xs) + Math.max(...xs)) / 2} y={top + 16} text-anchor="middle">
        {zone.name}
      </text>
    </g>
  );
}

function Antenna({
  antenna,
  at: [x, y],
  side,
}: {
  antenna: Layout['antennas'][number];
  at: Place;
  side: number;
}): JSX.Element {
  return (
    <g class="antenna" transform={`translate(${x} ${y})`}>
      <title>Antenna {antennaName(antenna)}</title>
      <rect x={-10} y={-10} width={20} height={20} rx={6} />
      <text class="port" dy="0.35em" text-anchor="middle">
        {antenna.antenna}
      </text>
      {side !== 0 && (
        <text x={15 * side} dy="0.35em" text-anchor={side < 0 ? 'end' : 'start'}>
          {antenna.reader}
        </text>
      )}
    </g>
  );
}

export function Plan({ positions, chosen }: { positions: Position[]; chosen: string | null }): JSX.Element {
  const layout = useLayout();
  const { ref, width } = useSize<HTMLDivElement>();
  const picture = useFloorPlan(layout.hasFloorPlan);
  const extentM = extentOf(layout, positions);
  const [[leftM, bottomM], [rightM, topM]] = extentM;
  const maxHeight = Math.max(360, innerHeight - 250);
  const pxPerM = Math.min(
    (width - 1.5 * MARGIN_PX) / (rightM - leftM),
    (maxHeight - 1.5 * MARGIN_PX) / (topM - bottomM),
  );
  const height = (topM - bottomM) * pxPerM + 1.5 * MARGIN_PX;
  const left = (width - (rightM - leftM) * pxPerM) / 2 + MARGIN_PX / 4;
  const project: Project = ([xM, yM]) => [left + (xM - leftM) * pxPerM, MARGIN_PX / 2 + (topM - yM) * pxPerM];
  const hasManyReaders = new Set(layout.antennas.map(({ reader }) => reader)).size > 1;
  const labelSide = ([xM]: Place): number => (hasManyReaders ? Math.sign((leftM + rightM) / 2 - xM) || 1 : 0);
  const isLabelled = ({ epc }: Position): boolean => epc === chosen || positions.length <= MAX_LABELS;
  return (
    <div class={chosen ? 'plan has-choice' : 'plan'} ref={ref}>
      {pxPerM > 0 && (
        <svg width={width} height={height} aria-label="Map of the room">
          <Floor cornersM={layout.boundsM ?? extentM} project={project} picture={picture} />
          {layout.zones.map((zone) => (
            <Zone key={zone.name} zone={zone} project={project} />
          ))}
          {positions
            .filter((position) => position.epc === chosen || position.status === 'ok' || positions.length <= MAX_LABELS)
            .map((position) => (
              <TagRegion key={position.epc} position={position} project={project} isChosen={position.epc === chosen} />
            ))}
          {layout.antennas.map((antenna) => (
            <Antenna
              key={antennaName(antenna)}
              antenna={antenna}
              at={project(antenna.positionM)}
              side={labelSide(antenna.positionM)}
            />
          ))}
          {positions.map((position) => (
            <TagMark
              key={position.epc}
              position={position}
              project={project}
              isChosen={position.epc === chosen}
              isLabelled={isLabelled(position)}
              width={width}
            />
          ))}
        </svg>
      )}
      {picture === '' && <p class="muted">The floor plan could not be loaded. Check room.floorPlan in the config.</p>}
    </div>
  );
}
