import type { CalibrationPoint, StoredCalibration } from '@tagrange/contract';
import { figure, type Mark, type Panel } from '@tagrange/plots';
import { antennaName, harmless } from './words';

/** The curve is one tag's, so other tags' points are moved by their offsets. */
function pointMarks(points: CalibrationPoint[], label: string, colour: number): Mark[] {
  if (points.length === 0) return [];
  const x = points.map(({ distanceM }) => distanceM);
  const column = (slope: (point: CalibrationPoint) => number | null | undefined): number[] =>
    points.map((point) => (slope(point) ?? Number.NaN) - (point.tagOffsetRadPerMhz ?? 0));
  const [low, high] = [0, 1].map((end) => column((point) => point.slopeIntervalRadPerMhz?.[end]));
  return [
    { kind: 'errorBars', x, low, high, colour },
    { kind: 'points', x, y: column((point) => point.slopeRadPerMhz), label, colour },
  ];
}

function panelOf(calibration: StoredCalibration): Panel {
  const { id, curve, points } = calibration;
  const x = curve.map(({ distanceM }) => distanceM);
  const [low, high] = [0, 1].map((end) => curve.map(({ intervalRadPerMhz }) => intervalRadPerMhz[end]));
  const fitted = points.filter(({ slopeRadPerMhz }) => slopeRadPerMhz !== null);
  const [used, unused] = [true, false].map((isUsed) => fitted.filter((point) => point.used === isUsed));
  return {
    title: `${harmless(antennaName(calibration))}: calibration ${id}`,
    x: { label: 'distance (m)' },
    y: { label: 'phase slope (rad/MHz)' },
    marks: [
      { kind: 'band', x, low, high, colour: 'grey' },
      {
        kind: 'line',
        x,
        y: curve.map(({ slopeRadPerMhz }) => slopeRadPerMhz),
        colour: 'ink',
        label: 'curve, with 95% band',
      },
      ...pointMarks(used, 'points', 0),
      ...pointMarks(unused, 'left out', 1),
    ],
  };
}

/** Each calibration's curve, with the points that it was fitted to. */
export function calibrationFigure(calibrations: StoredCalibration[]): string {
  return figure(calibrations.map(panelOf), { panelWidthPx: 560, panelHeightPx: 400 });
}
