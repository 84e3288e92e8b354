/** What a refit tells an antenna's fit besides its points: how far it must range, what it hears, and what others learned. */
import type { Antenna } from '@tagrange/contract';
import { antennaKey } from '@tagrange/position';
import type { Comparison } from '@tagrange/ranging';
import { antennaSettings, isIgnored, type Settings } from '@tagrange/settings';
import type { Context } from '../context';
import type { AntennaOrder, AntennaPlan } from '../fitting/fit-antenna';
import { planAntennas } from './antennas';

/** Few passive tags answer from farther away, however large the room is. */
const READ_RANGE_M = 10;

/** What the config asks for, or else the way to the room's farthest corner. */
function neededReachM(settings: Settings, { reader, antenna }: Antenna): number | undefined {
  const { reachM, positionM } = antennaSettings(settings, reader, antenna);
  const { boundsM } = settings.room;
  if (reachM !== undefined || !positionM || !boundsM) return reachM;
  const farthest = (axis: 0 | 1): number =>
    Math.max(...boundsM.map((corner) => Math.abs(corner[axis] - positionM[axis])));
  return Math.min(READ_RANGE_M, Number(Math.hypot(farthest(0), farthest(1), positionM[2] ?? 0).toFixed(1)));
}

/** How tags differ at each antenna that has measured several. An antenna whose points cannot be fitted has no say. */
async function compareEverywhere(context: Context, plans: readonly AntennaPlan[]): Promise<Map<string, Comparison>> {
  const comparisons = new Map<string, Comparison>();
  for (const plan of await planAntennas(context, {})) {
    const { reader, antenna, referenceTags } = plan;
    if (plans.every((pupil) => antennaKey(pupil) === antennaKey(plan))) continue;
    const measured = await context.store.scans.measured({ reader, antenna });
    if (new Set([...measured, ...referenceTags].map(({ epc }) => epc)).size < 2) continue;
    comparisons.set(antennaKey(plan), await context.runner.run('compareAntenna', plan).catch(() => []));
    context.closing.throwIfAborted();
  }
  return comparisons;
}

export async function withSurroundings(context: Context, plans: readonly AntennaPlan[]): Promise<AntennaOrder[]> {
  const { store, settings } = context;
  const comparisons = [...(await compareEverywhere(context, plans))];
  const orders: AntennaOrder[] = [];
  for (const plan of plans) {
    const links = await store.links.find({ reader: plan.reader, antenna: plan.antenna });
    orders.push({
      ...plan,
      reachM: neededReachM(settings, plan),
      comparisons: comparisons.flatMap(([key, tags]) => (key === antennaKey(plan) ? [] : [tags])),
      links: links.filter(({ epc }) => !isIgnored(settings, epc)).map(({ id, epc }) => ({ id, epc })),
    });
  }
  return orders;
}
