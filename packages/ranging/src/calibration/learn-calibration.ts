import { UserError } from '@tagrange/contract';
import type { AntennaSettings, MeasuredScan } from '../scan';
import { learnRadio } from '../slope/fit-scan';
import { withComparisons } from './comparisons';
import type { Comparison } from './curves';
import type { CalibrationModel } from './model';
import { type FittedPoint, fitPoints, type Refused, screenAll } from './points';
import { train } from './train';

interface Learned {
  model: CalibrationModel;
  points: FittedPoint[];
  suspects: FittedPoint[];
  refused: Refused[];
}

/** All that ranging needs, without the validation and the sampled curve that `fitCalibration` reports. */
export function learnCalibration(
  scans: readonly MeasuredScan[],
  settings: AntennaSettings,
  comparisons: readonly Comparison[] = [],
): Learned {
  const { usable, refused, powerDbm } = screenAll(scans);
  if (usable.length === 0)
    throw new UserError(`No measured scan can be used. ${refused[0]?.reason ?? 'Record one first.'}`);
  const radio = learnRadio(
    usable.map(({ clean }) => clean),
    settings.slopeSign,
  );
  const points = fitPoints(usable, radio);
  const { model, suspects } = train(points, radio, settings);
  return { model: withComparisons({ ...model, powerDbm }, comparisons, settings.kinds), suspects, points, refused };
}
