import type { Estimate, Interval, Posterior } from '@tagrange/contract';
import type { Calibration, CalibrationModel } from '../calibration/model';
import { RAD_PER_MHZ_PER_M } from '../physics';
import type { AntennaSettings, Scan } from '../scan';
import { collapse, type Mixture } from '../signal';
import type { CleanScan } from '../slope/clean';
import type { Sign } from '../slope/echoes';
import { fitScan, type Radio, type ScanFit, typicalRadio } from '../slope/fit-scan';
import { countChannels, isRefusal, type Refusal, screen } from '../slope/screen';
import { round, Z95 } from '../statistics';
import type { Belief } from './belief';
import { Ranger } from './ranger';

type Slope = Pick<Estimate, 'slopeRadPerMhz' | 'slopeIntervalRadPerMhz'>;

/** An estimate, less the names and times that the caller knows. */
export interface Ranging
  extends Slope,
    Pick<Estimate, 'status' | 'reason' | 'distanceM' | 'intervalM' | 'reads' | 'channels'> {
  posterior: Posterior | null;
}

export interface Distance {
  distanceM: number;
  intervalM: Interval;
  belief: Belief;
}

/** An interval wider than this says nothing about a tag that could be read at all. */
const MAX_WIDTH_M = 14;

const UNCALIBRATED: Refusal = {
  status: 'uncalibrated',
  reason: 'This antenna has no calibration. Run "tagrange calibrate EPC --distance D", then "tagrange refit".',
};

const rangers = new WeakMap<CalibrationModel, Ranger>();

export function slopeOf(mixture: Mixture, sign: Sign): Slope {
  const { slopeM, slopeVariance } = collapse(mixture);
  const slope = sign * slopeM * RAD_PER_MHZ_PER_M;
  const margin = Z95 * Math.sqrt(slopeVariance) * RAD_PER_MHZ_PER_M;
  return {
    slopeRadPerMhz: round(slope, 5),
    slopeIntervalRadPerMhz: [round(slope - margin, 5), round(slope + margin, 5)],
  };
}

/** The posterior median, which makes the absolute error least, with its interval. */
export function distanceOf(fit: ScanFit, epc: string, model: CalibrationModel, fixedPath: boolean): Distance | Refusal {
  const ranger = rangers.get(model) ?? new Ranger(model);
  rangers.set(model, ranger);
  const belief = ranger.belief(fit, epc, fixedPath);
  const distanceM = belief.quantile(0.5);
  const side = distanceM > ranger.limitM ? 'far' : ranger.outside(fit);
  if (side) {
    const calibrated = `the calibration (${ranger.nearestM} to ${ranger.farthestM} m)`;
    const reason =
      side === 'far'
        ? `The slope is far beyond ${calibrated}. Calibrate farther out, or again if the cable has changed.`
        : `The slope is below any distance in ${calibrated}. The cable or reader may have changed: calibrate again.`;
    return { status: 'out-of-range', reason };
  }
  const [lowM, highM] = belief.interval();
  if (highM - lowM > Math.max(MAX_WIDTH_M, ranger.farthestM)) {
    const reason =
      'These channels are too few, or too close together, to tell the distance. Let the reader use a wider band.';
    return { status: 'too-few-channels', reason };
  }
  return { distanceM: round(distanceM, 4), intervalM: [round(lowM, 4), round(highM, 4)], belief };
}

export function radioFor(
  scan: CleanScan,
  calibration: Pick<Calibration, 'model'> | null,
  settings: AntennaSettings,
): Radio {
  return calibration?.model.radio ?? typicalRadio(settings.slopeSign ?? scan.sign);
}

/**
 * One scan's own estimate. The same reads and calibration always give the same result.
 *
 *     rangeScan({ epc, reads }, calibration, { fixedPath: false }).distanceM
 */
export function rangeScan(
  scan: Scan,
  calibration: Pick<Calibration, 'model'> | null,
  settings: AntennaSettings,
): Ranging {
  const empty = {
    distanceM: null,
    intervalM: null,
    slopeRadPerMhz: null,
    slopeIntervalRadPerMhz: null,
    reads: scan.reads.length,
    channels: countChannels(scan.reads),
    posterior: null,
  };
  const clean = screen(scan.reads);
  if (isRefusal(clean)) return { ...clean, ...empty };

  const radio = radioFor(clean, calibration, settings);
  const fit = fitScan(clean, radio);
  const sloped = { ...empty, ...slopeOf(fit.main, radio.sign) };
  const found = calibration ? distanceOf(fit, scan.epc, calibration.model, settings.fixedPath ?? false) : UNCALIBRATED;
  if (isRefusal(found)) return { ...found, ...sloped };
  const { belief, ...distance } = found;
  return { status: 'ok', reason: null, ...sloped, ...distance, posterior: belief.posterior() };
}
