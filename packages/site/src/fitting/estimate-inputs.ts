import { createHash } from 'node:crypto';
import { type Antenna, type Estimate, formatTime, type Link } from '@tagrange/contract';
import { type AntennaSettings, type Calibration, isUsable, type Ranging, upgraded } from '@tagrange/ranging';
import type { ScanBounds, Store } from '@tagrange/store';
import { antennaFitSettings, type FitSettings } from './fit-settings';

const CACHED_CALIBRATIONS = 64;
const caches = new WeakMap<Store, Map<number, Calibration>>();

/** All that an antenna's estimates depend on, besides their reads. */
export interface EstimateInputs {
  calibrationId: number | null;
  calibration: Calibration | null;
  settings: AntennaSettings;
  /** Differs whenever the estimates might. */
  key: string;
}

/** A stored calibration never changes, so it is parsed, and brought to today's format, once. */
async function loadCalibration(store: Store, id: number): Promise<Calibration> {
  const cache = caches.get(store) ?? new Map<number, Calibration>();
  caches.set(store, cache);
  const calibration = cache.get(id) ?? upgraded((await store.calibrations.load(id)) as Calibration);
  cache.delete(id);
  cache.set(id, calibration);
  if (cache.size > CACHED_CALIBRATIONS) cache.delete(cache.keys().next().value as number);
  return calibration;
}

/** Null also if another release fitted it in a form that this one cannot use. */
export async function calibrationInForce(
  store: Store,
  antenna: Antenna,
): Promise<{ id: number; calibration: Calibration } | null> {
  const id = await store.calibrations.idInForce(antenna);
  if (id === null) return null;
  const calibration = await loadCalibration(store, id);
  return isUsable(calibration) ? { id, calibration } : null;
}

const digests = new WeakMap<object, string>();

/** Each cached estimate is stored with its key, which must therefore be short. */
function digestOf(kinds: AntennaSettings['kinds']): string {
  if (!kinds) return '';
  const digest =
    digests.get(kinds) ?? createHash('sha256').update(JSON.stringify(kinds)).digest('base64url').slice(0, 12);
  digests.set(kinds, digest);
  return digest;
}

export async function estimateInputsOf(
  store: Store,
  fitSettings: FitSettings,
  antenna: Antenna,
): Promise<EstimateInputs> {
  const { id = null, calibration = null } = (await calibrationInForce(store, antenna)) ?? {};
  const settings = antennaFitSettings(fitSettings, antenna);
  const key = [fitSettings.release, id, settings.fixedPath, settings.slopeSign, digestOf(settings.kinds)].join();
  return { calibrationId: id, calibration, settings, key };
}

/** `stale` depends on when it is asked for, and is filled in then. */
export function estimateOf(
  link: Link,
  scan: ScanBounds,
  ranging: Ranging,
  { calibrationId }: EstimateInputs,
): Estimate {
  return {
    epc: link.epc,
    reader: link.reader,
    antenna: link.antenna,
    start: formatTime(scan.startUs),
    end: formatTime(scan.endUs),
    status: ranging.status,
    reason: ranging.reason,
    distanceM: ranging.distanceM,
    intervalM: ranging.intervalM,
    slopeRadPerMhz: ranging.slopeRadPerMhz,
    slopeIntervalRadPerMhz: ranging.slopeIntervalRadPerMhz,
    reads: scan.reads,
    channels: ranging.channels,
    stale: false,
    calibrationId,
    kind: ranging.kind,
    taught: ranging.taught,
    extrapolated: ranging.extrapolated,
    warnings: ranging.warnings,
  };
}
