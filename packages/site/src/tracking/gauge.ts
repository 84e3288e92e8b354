import { expectedSignal, rangeScan } from '@tagrange/ranging';
import type { Ruler, Sign } from '@tagrange/tracking';
import type { EstimateInputs } from '../fitting/estimate-inputs';

/** How one link's phase and level are to be read. */
export interface Gauge {
  /** Null without a calibration. */
  ruler: Ruler | null;
  sign: Sign | undefined;
}

export function gaugeOf(epc: string, { calibration, settings }: EstimateInputs): Gauge {
  if (!calibration) return { ruler: null, sign: settings.slopeSign };
  const { sign, limitM, farthestM, at, slopeScatterM, levelScatterDb } = expectedSignal(calibration, epc, settings);
  const rangeRest: Ruler['rangeRest'] = (reads) => rangeScan({ epc, reads }, calibration, settings).posterior;
  return { ruler: { limitM, farthestM, at, slopeScatterM, levelScatterDb, rangeRest }, sign };
}
