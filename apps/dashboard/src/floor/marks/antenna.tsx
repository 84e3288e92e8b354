import type { JSX } from 'preact';
import { isSilent } from '../../state/health';
import type { SiteAntenna } from '../../state/layout';
import { antennaName } from '../../words';
import { type Box, boxAbout, LABEL_HEIGHT_PX } from '../tags/labels';
import { shortLabel, textWidth } from '../view/text';
import type { Pixel, View } from '../view/view';

const SIZE_PX = 20;
/** A wedge of 70°, about a patch antenna's beam, that points along x. */
const BEAM = 'M0 0L29.5 -20.6A36 36 0 0 1 29.5 20.6Z';

/** A port's number says enough where there is one reader and all is well. */
function captionOf(antenna: SiteAntenna, hasManyReaders: boolean): string {
  const name = antenna.name ?? (hasManyReaders ? antenna.reader : '');
  return [shortLabel(name), isSilent(antenna) && 'silent'].filter(Boolean).join(': ');
}

export interface AntennaLook {
  antenna: SiteAntenna;
  at: Pixel;
  caption: string;
  /** The caption's place, on the side towards the middle of the map. */
  captionBox: Box;
  box: Box;
}

export function antennaLooks(view: View, antennas: SiteAntenna[]): AntennaLook[] {
  const hasManyReaders = new Set(antennas.flatMap(({ reader, placeM }) => (placeM ? reader : []))).size > 1;
  return antennas.flatMap((antenna) => {
    if (!antenna.placeM) return [];
    const at = view.project(antenna.placeM);
    const caption = captionOf(antenna, hasManyReaders);
    const width = textWidth(caption);
    const side = at[0] < view.width / 2 ? 1 : -1;
    const captionBox = boxAbout([at[0] + side * (15 + width / 2), at[1]], width, LABEL_HEIGHT_PX);
    return { antenna, at, caption, captionBox, box: boxAbout(at, SIZE_PX) };
  });
}

export function AntennaMark({ look, isChosen }: { look: AntennaLook; isChosen?: boolean }): JSX.Element {
  const { antenna, at, caption, captionBox } = look;
  const classes = ['antenna', isSilent(antenna) && 'silent', isChosen && 'chosen'];
  return (
    <g class={classes.filter(Boolean).join(' ')} transform={`translate(${at})`}>
      <title>Antenna {antennaName(antenna)}</title>
      {antenna.directionDeg !== undefined && (
        <path class="beam" d={BEAM} transform={`rotate(${-antenna.directionDeg})`} />
      )}
      <rect x={-SIZE_PX / 2} y={-SIZE_PX / 2} width={SIZE_PX} height={SIZE_PX} rx={6} />
      <text class="port" dy="0.35em" text-anchor="middle">
        {antenna.antenna}
      </text>
      {caption && (
        <text x={captionBox.left - at[0]} dy="0.35em">
          {caption}
        </text>
      )}
    </g>
  );
}
