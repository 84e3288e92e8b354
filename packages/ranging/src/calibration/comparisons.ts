/** How tags differ is the same at every antenna, so what one antenna measured of it teaches the others. */
import { identityOf } from '../kinds/identity';
import type { Kind } from '../kinds/kind-of';
import { best, groupBy } from '../statistics';
import { type Comparison, Curves } from './curves';
import type { CalibrationModel } from './model';

/** So wide that a comparison is the scans' alone. The antenna that takes it applies the prior, and applies it once. */
const NO_PRIOR = { tagSlopeM: 10, tagLevelDb: 100 };
/** Another antenna sees a tag from another side. */
const OTHER_SIDE = { slopeM: 0.05, levelDb: 1 };
/** Bounds the cubic cost of the curves. */
const MAX_COMPARED = 100;

export function mostMeasured<Epc extends string | null>(scans: readonly { epc: Epc }[]): Epc {
  return best(
    groupBy(scans, ({ epc }) => String(epc)),
    ({ length }) => length,
  )[0].epc;
}

/** How each tag of a calibration differs from the one that was measured most. */
export function compareTags({ curves: { echo, phase } }: CalibrationModel): Comparison {
  const view = echo ?? phase;
  const base = view && mostMeasured(view.points);
  if (!view || !base) return [];
  const curves = new Curves({ points: view.points }, { ...view.settings, ...NO_PRIOR });
  return [...new Set(view.points.flatMap(({ epc }) => epc ?? []))].map((epc) => {
    const { slopeM, levelDb, slopeVariance, levelVariance } = curves.difference(identityOf(epc), identityOf(base));
    return {
      epc,
      slopeM,
      levelDb,
      slopeVariance: slopeVariance + OTHER_SIDE.slopeM ** 2,
      levelVariance: levelVariance + OTHER_SIDE.levelDb ** 2,
    };
  });
}

/** The comparisons that share a kind with the antenna's own points, directly or through one another. */
function linkedTo(
  measured: readonly (string | null)[],
  offered: readonly Comparison[],
  kinds?: readonly Kind[],
): Comparison[] {
  const kindOf = (epc: string | null): string | null => epc && identityOf(epc, kinds).kind;
  const [knownTags, knownKinds] = [new Set(measured), new Set(measured.map(kindOf))];
  const linked: Comparison[] = [];
  for (;;) {
    const room = MAX_COMPARED - linked.flat().length;
    const candidates = offered.filter(
      (tags) => !linked.includes(tags) && tags.length <= room && tags.some(({ epc }) => knownKinds.has(kindOf(epc))),
    );
    if (candidates.length === 0) return linked;
    const next = best(candidates, (tags) => tags.filter(({ epc }) => !knownTags.has(epc)).length);
    linked.push(next);
    for (const { epc } of next) {
      knownTags.add(epc);
      knownKinds.add(kindOf(epc));
    }
  }
}

/** The model, taught by other antennas. Comparisons that bring the most new tags come first. */
export function withComparisons(
  model: CalibrationModel,
  offered: readonly Comparison[],
  kinds?: readonly Kind[],
): CalibrationModel {
  const measured = model.curves.phase?.points.map(({ epc }) => epc) ?? [];
  const comparisons = linkedTo(
    measured,
    offered.filter(({ length }) => length > 1),
    kinds,
  );
  if (comparisons.length === 0) return model;
  const curves = Object.entries(model.curves).map(([view, { points, settings }]) => [
    view,
    { points, settings: Curves.learnSpread({ points, comparisons, kinds }, settings) },
  ]);
  return { ...model, curves: Object.fromEntries(curves), comparisons };
}
