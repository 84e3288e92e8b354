/** A reference tag keeps its echoes from night to night, so a change in its slope or level is a change in the equipment. */
import { collapse } from '../signal';
import { groupBy, median } from '../statistics';
import type { FittedPoint } from './points';

const MIN_DRIFT_M = 0.3;
const MIN_DRIFT_DB = 2.5;

function levelWarning(ofTag: readonly FittedPoint[]): string[] {
  const [oldestDb, ...later] = ofTag.flatMap(({ fit }) => (fit.views.echo ? collapse(fit.views.echo).levelDb : []));
  const driftDb = later.length > 0 ? median(later.slice(-3)) - oldestDb : 0;
  if (Math.abs(driftDb) < MIN_DRIFT_DB) return [];
  return [
    `Drift: reference tag ${ofTag[0].scan.epc} is now ${Math.abs(driftDb).toFixed(0)} dB ${driftDb > 0 ? 'stronger' : 'weaker'} ` +
      'than it was. If the transmit power has changed, put it back, or remove the old points and calibrate again.',
  ];
}

/** One warning for each reference tag whose newer scans have left its oldest. */
export function driftWarnings(points: readonly FittedPoint[]): string[] {
  const references = points
    .filter(({ scan }) => scan.reference)
    .sort((a, b) => a.scan.reads[0].timeUs - b.scan.reads[0].timeUs);
  return groupBy(references, ({ scan }) => scan.epc).flatMap((ofTag) => {
    const [oldest, ...later] = ofTag.map(({ fit }) => collapse(fit.main));
    if (later.length === 0) return [];
    const driftM = median(later.slice(-3).map(({ slopeM }) => slopeM)) - oldest.slopeM;
    if (Math.abs(driftM) < Math.max(MIN_DRIFT_M, Math.sqrt(oldest.slopeVariance))) {
      return levelWarning(ofTag);
    }
    return (
      `Drift: reference tag ${ofTag[0].scan.epc} now seems ${Math.abs(driftM).toFixed(1)} m ${driftM > 0 ? 'farther' : 'nearer'} ` +
      'than it did. If it has not been moved, a cable or the antenna has changed: remove the old points and calibrate again.'
    );
  });
}
