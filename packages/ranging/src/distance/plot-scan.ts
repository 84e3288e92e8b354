import type { ScanPlot } from '@tagrange/contract';
import { centred } from '@tagrange/model/numerics';
import type { Calibration } from '../calibration/model';
import { foldHalfTurn } from '../half-turns';
import type { AntennaSettings, Scan } from '../scan';
import { tuningAt } from '../slope/echoes';
import { fitScan } from '../slope/fit-scan';
import { isRefusal, screen } from '../slope/screen';
import { round, spread, Z95 } from '../statistics';
import { vet } from '../vetting/vet';
import { radioFor } from './range-scan';

const MAX_READS = 1500;
const CURVE_POINTS = 150;

/** A scan's reads and its fitted phase. A scan that cannot be fitted has reads alone. */
export function plotScan(scan: Scan, calibration: Calibration | null, settings: AntennaSettings): ScanPlot {
  const reads = spread(scan.reads, MAX_READS).flatMap(({ frequencyMhz, phaseRad, rssiDbm }) =>
    frequencyMhz === null ? [] : { frequencyMhz, phaseRad, rssiDbm, kind: 'good' as const },
  );
  const clean = screen(vet(scan.reads).reads);
  if (isRefusal(clean)) return { reads, fit: [] };

  const radio = radioFor(clean, calibration, settings);
  const { process, echoes } = fitScan(clean, radio, false);
  const fitted = (frequencyMhz: number): ScanPlot['fit'][number] => {
    const { phaseRad: standard, variance } = process.phaseAt(frequencyMhz);
    const phaseRad = radio.sign * (standard + tuningAt(echoes.tuning, 'phase', frequencyMhz));
    const margin = Z95 * Math.sqrt(variance);
    return {
      frequencyMhz,
      phaseRad: round(phaseRad, 4),
      intervalRad: [round(phaseRad - margin, 4), round(phaseRad + margin, 4)],
    };
  };
  const frequencies = [...new Set(reads.map((read) => read.frequencyMhz))];
  const fittedRad = new Map(frequencies.map((frequencyMhz) => [frequencyMhz, fitted(frequencyMhz).phaseRad]));
  const kindOf = ({ frequencyMhz, phaseRad }: ScanPlot['reads'][number]): ScanPlot['reads'][number]['kind'] => {
    const residual = phaseRad === null ? 0 : phaseRad - Number(fittedRad.get(frequencyMhz));
    if (Math.abs(foldHalfTurn(residual)) > 4 * clean.readNoiseRad + 0.1) return 'outlier';
    return Math.abs(centred(residual)) > Math.PI / 2 ? 'flipped' : 'good';
  };
  const lowMhz = clean.channels[0].frequencyMhz;
  const stepMhz = (clean.channels[clean.channels.length - 1].frequencyMhz - lowMhz) / (CURVE_POINTS - 1);
  return {
    reads: reads.map((read) => ({ ...read, kind: kindOf(read) })),
    fit: Array.from({ length: CURVE_POINTS }, (_, i) => fitted(round(lowMhz + i * stepMhz, 4))),
  };
}
