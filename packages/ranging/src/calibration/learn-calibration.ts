import { UserError } from '@tagrange/contract';
import type { AntennaSettings, MeasuredScan } from '../scan';
import { learnRadio } from '../slope/measure';
import type { CalibrationModel } from './model';
import { type Refused, type Sample, sample, screenAll } from './samples';
import { train } from './train';

interface Learned {
  model: CalibrationModel;
  samples: Sample[];
  suspects: Sample[];
  refused: Refused[];
}

/** All that ranging needs, without the validation and the sampled curve that `fitCalibration` reports. */
export function learnCalibration(scans: readonly MeasuredScan[], settings: AntennaSettings): Learned {
  const { usable, refused } = screenAll(scans);
  if (usable.length === 0)
    throw new UserError(`No measured scan can be used. ${refused[0]?.reason ?? 'Record one first.'}`);
  const radio = learnRadio(
    usable.map(({ clean }) => clean),
    settings.slopeSign,
  );
  const samples = sample(usable, radio);
  return { ...train(samples, radio, settings.fixedPath ?? false), samples, refused };
}
