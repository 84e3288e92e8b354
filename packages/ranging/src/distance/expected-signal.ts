import type { Calibration } from '../calibration/model';
import { identityOf } from '../kinds/identity';
import type { AntennaSettings } from '../scan';
import type { Signal } from '../signal';
import type { Sign } from '../slope/echoes';
import { Ranger } from './ranger';

/** What a calibration expects of one tag, for those who fit its reads in their own way. */
export interface ExpectedSignal {
  sign: Sign;
  nearestM: number;
  farthestM: number;
  /** No tag is placed beyond this. */
  limitM: number;
  /** The variances hold the curves' own uncertainty, and that of the tag's offsets. */
  at(distanceM: number): Signal;
  /** How far one scan strays from that, on top of its own variance. */
  slopeScatterM: number;
  levelScatterDb: number;
}

export function expectedSignal(
  { model }: Pick<Calibration, 'model'>,
  epc: string,
  { kinds }: AntennaSettings = {},
): ExpectedSignal {
  const { curves, nearestM, farthestM, limitM } = Ranger.of(model, kinds);
  const { slopeScatterM, levelScatterDb } = curves.settings;
  const identity = identityOf(epc, kinds);
  const at = (distanceM: number): Signal => curves.at(distanceM, identity);
  return { sign: model.radio.sign, nearestM, farthestM, limitM, at, slopeScatterM, levelScatterDb };
}
