import type { Antenna, AntennaSummary } from '@tagrange/contract';
import type { AntennaSettings, MeasuredScan } from '@tagrange/ranging';
import { antennaSettings } from '@tagrange/settings';
import type { Context } from '../context';
import { type AntennaPlan, loadMeasuredScans } from '../fitting/fit-antenna';
import { antennaFitSettings, storedFitSettings } from '../fitting/fit-settings';
import { catchUp } from '../keeping-up/catch-up';
import { cutMeasured } from './points';

export interface AntennaScans extends Antenna {
  scans: MeasuredScan[];
  settings: AntennaSettings;
}

export async function antennas(context: Context): Promise<AntennaSummary[]> {
  const { store, settings } = context;
  await catchUp(context, {}, { cutOnly: true, outdatedOnly: true });
  const heard = await store.calibrations.antennas();
  const known = new Set(heard.map(({ reader, antenna }) => `${antenna} ${reader}`));
  const unheard = settings.readers
    .flatMap(({ name, antennas }) => antennas.map(({ port }) => ({ reader: name, antenna: port })))
    .filter(({ reader, antenna }) => !known.has(`${antenna} ${reader}`))
    .map((antenna) => ({ ...antenna, measuredScans: 0, calibrationId: null }));
  return [...heard, ...unheard].sort((a, b) => a.reader.localeCompare(b.reader, 'en') || a.antenna - b.antenna);
}

/** The antennas that have measured scans or reference tags, with those scans cut. */
export async function planAntennas(context: Context, { reader, antenna }: Partial<Antenna>): Promise<AntennaPlan[]> {
  const { store, settings } = context;
  await cutMeasured(context, { reader, antenna });
  const fitSettings = await storedFitSettings(store);
  const plans: AntennaPlan[] = [];
  for (const summary of await store.calibrations.antennas()) {
    if ((reader ?? summary.reader) !== summary.reader || (antenna ?? summary.antenna) !== summary.antenna) continue;
    const place = { reader: summary.reader, antenna: summary.antenna };
    const { referenceTags, fixedPath, slopeSign } = antennaSettings(settings, place.reader, place.antenna);
    if (referenceTags.length > 0) {
      await catchUp(context, { ...place, epcs: referenceTags.map(({ epc }) => epc) }, { fresh: true, cutOnly: true });
    } else if (summary.measuredScans === 0) continue;
    // A command with no config of its own follows the running service's.
    const configured = settings.readers.some(({ name }) => name === place.reader);
    const stored = antennaFitSettings(fitSettings, place);
    const kinds = settings.kinds.length > 0 ? settings.kinds : stored.kinds;
    plans.push({ ...place, referenceTags, settings: { ...(configured ? { fixedPath, slopeSign } : stored), kinds } });
  }
  return plans;
}

export async function* measuredScans(context: Context, filter: Partial<Antenna> = {}): AsyncIterable<AntennaScans> {
  for (const plan of await planAntennas(context, filter)) {
    const scans = await loadMeasuredScans(context.store, plan);
    if (scans.length > 0) yield { reader: plan.reader, antenna: plan.antenna, settings: plan.settings, scans };
  }
}
