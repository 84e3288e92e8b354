import type { Estimate, Interval, LinkSignal, Posterior } from '@tagrange/contract';
import type { Calibration, CalibrationModel } from '../calibration/model';
import { kindOf } from '../kinds/kind-of';
import { RAD_PER_MHZ_PER_M } from '../physics';
import { type AntennaSettings, hasPhase, type Scan } from '../scan';
import { collapse, type Mixture } from '../signal';
import type { CleanScan } from '../slope/clean';
import type { Sign } from '../slope/echoes';
import { fitScan, type Radio, type ScanFit, typicalRadio } from '../slope/fit-scan';
import { linkSignal } from '../slope/link-signal';
import { countChannels, isRefusal, type Refusal, screen } from '../slope/screen';
import { confirms, fitLook, type Look } from '../slope/short-look';
import { round, Z95 } from '../statistics';
import { doubted, type Vetted, vet } from '../vetting/vet';
import type { Belief } from './belief';
import { Ranger } from './ranger';

type Slope = Pick<Estimate, 'slopeRadPerMhz' | 'slopeIntervalRadPerMhz'>;

/** An estimate, less the names and times that the caller knows. */
export interface Ranging
  extends Slope,
    Pick<Estimate, 'status' | 'reason' | 'distanceM' | 'intervalM' | 'reads' | 'channels'>,
    Required<Pick<Estimate, 'kind' | 'taught' | 'extrapolated' | 'warnings'>> {
  posterior: Posterior | null;
  /** What a room's model needs of the scan. */
  signal: LinkSignal;
}

export interface Distance {
  distanceM: number;
  intervalM: Interval;
  belief: Belief;
}

/** One channel has no slope. */
const MIN_LOOK_CHANNELS = 2;
/** With fewer channels than this on a wider band, a full fit can settle on a wrong unwrapping. */
const SPARSE = { channels: 28, spanMhz: 6 };
/**
 * In a fuller scan so wide a gap is a fade, where the phase may slip by a turn that only the RSSI would reveal.
 * A turn across the band is 6 m of slope.
 */
const BLIND_GAP = { mhz: 4, slopeDoubtM: 3 };
/** An interval wider than this says nothing about a tag that could be read at all. */
const MAX_WIDTH_M = 14;

const UNCALIBRATED: Refusal = {
  status: 'uncalibrated',
  reason: 'This antenna has no calibration. Run "tagrange calibrate EPC --distance D", then "tagrange refit".',
};

export function slopeOf(mixture: Mixture, sign: Sign): { slopeRadPerMhz: number; slopeIntervalRadPerMhz: Interval } {
  const { slopeM, slopeVariance } = collapse(mixture);
  const slope = sign * slopeM * RAD_PER_MHZ_PER_M;
  const margin = Z95 * Math.sqrt(slopeVariance) * RAD_PER_MHZ_PER_M;
  return {
    slopeRadPerMhz: round(slope, 5),
    slopeIntervalRadPerMhz: [round(slope - margin, 5), round(slope + margin, 5)],
  };
}

function outOfRange(side: 'near' | 'far', { nearestM, farthestM }: Ranger): Refusal {
  const calibrated = `the calibration (${nearestM} to ${farthestM} m)`;
  const reason =
    side === 'far'
      ? `The slope is far beyond ${calibrated}. Calibrate farther out, or again if the cable has changed.`
      : `The slope is below any distance in ${calibrated}. The cable or reader may have changed: calibrate again.`;
  return { status: 'out-of-range', reason };
}

/** The posterior median, which makes the absolute error least, with its interval. */
function summarise(belief: Belief, ranger: Ranger): Distance | Refusal {
  const distanceM = belief.quantile(0.5);
  if (distanceM > ranger.limitM) return outOfRange('far', ranger);
  const [lowM, highM] = belief.interval();
  if (highM - lowM > Math.max(MAX_WIDTH_M, ranger.farthestM)) {
    const reason =
      'These channels are too few, or too close together, to tell the distance. Keep reading, on as wide a band as you can.';
    return { status: 'too-few-channels', reason };
  }
  return { distanceM: round(distanceM, 4), intervalM: [round(lowM, 4), round(highM, 4)], belief };
}

export function distanceOf(
  fit: ScanFit,
  epc: string,
  model: CalibrationModel,
  { fixedPath = false, kinds }: AntennaSettings,
  look?: Look,
): Distance | Refusal {
  const ranger = Ranger.of(model, kinds);
  const side = ranger.outside(fit);
  return side ? outOfRange(side, ranger) : summarise(ranger.belief(fit, epc, fixedPath, look), ranger);
}

function isSparse({ process: { channels } }: ScanFit): boolean {
  const spanMhz = channels[channels.length - 1].frequencyMhz - channels[0].frequencyMhz;
  return channels.length < SPARSE.channels && spanMhz > SPARSE.spanMhz;
}

function hasBlindGap({ views, process: { channels } }: ScanFit): boolean {
  if (views.echo) return false;
  return channels.some(({ frequencyMhz }, i) => i > 0 && frequencyMhz - channels[i - 1].frequencyMhz > BLIND_GAP.mhz);
}

/** By the scan's full fit if it has channels enough. Otherwise as a short look, joined by a full fit that agrees with it. */
function findDistance(
  epc: string,
  vetted: Vetted,
  fit: ScanFit | Refusal,
  model: CalibrationModel,
  settings: AntennaSettings,
): Distance | Refusal {
  const byFit = (full: ScanFit, look?: Look): Distance | Refusal => {
    const doubts = !look && hasBlindGap(full) ? { ...vetted, slopeDoubtM: BLIND_GAP.slopeDoubtM } : vetted;
    const views = Object.entries(full.views).map(([view, mixture]) => [view, doubted(mixture, doubts)]);
    return distanceOf({ ...full, views: Object.fromEntries(views) }, epc, model, settings, look);
  };
  if (!isRefusal(fit) && !isSparse(fit)) return byFit(fit);
  const phased = vetted.reads.filter(hasPhase);
  if (isRefusal(fit) && (fit.status !== 'too-few-channels' || countChannels(phased) < MIN_LOOK_CHANNELS)) return fit;

  const ranger = Ranger.of(model, settings.kinds);
  const { view, mixture } = fitLook(phased, model.radio, ranger.window);
  const look = { view, mixture: doubted(mixture, vetted) };
  if (!isRefusal(fit) && confirms(look, fit.main)) return byFit(fit, look);
  return summarise(ranger.lookBelief(look, epc), ranger);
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
  return rangeVetted(scan.epc, vet(scan.reads, calibration?.model.powerDbm), calibration, settings);
}

export function rangeVetted(
  epc: string,
  vetted: Vetted,
  calibration: Pick<Calibration, 'model'> | null,
  settings: AntennaSettings,
): Ranging {
  const { reads, warnings } = vetted;
  const model = calibration?.model;
  const ranger = model && Ranger.of(model, settings.kinds);
  const clean = screen(reads);
  let fit: ScanFit | Refusal;
  let radio = model?.radio;
  let slope: Slope = { slopeRadPerMhz: null, slopeIntervalRadPerMhz: null };
  if (isRefusal(clean)) fit = clean;
  else {
    radio = radioFor(clean, calibration, settings);
    fit = fitScan(clean, radio, model?.blends.some(({ name }) => name === 'phase') ?? false);
    slope = slopeOf(fit.main, radio.sign);
  }
  const known = {
    ...slope,
    reads: reads.length,
    channels: countChannels(reads),
    kind: kindOf(epc, settings.kinds),
    taught: ranger?.taught(epc) ?? null,
    warnings,
    signal: linkSignal(reads, radio, isRefusal(fit) ? undefined : fit),
  };
  const uncalibrated = isRefusal(fit) ? fit : UNCALIBRATED;
  const found = model ? findDistance(epc, vetted, fit, model, settings) : uncalibrated;
  if (isRefusal(found)) {
    return { ...found, distanceM: null, intervalM: null, ...known, extrapolated: false, posterior: null };
  }
  const { belief, ...distance } = found;
  const extrapolated = ranger?.isExtrapolated(distance.distanceM) ?? false;
  return { status: 'ok', reason: null, ...distance, ...known, extrapolated, posterior: belief.posterior() };
}
