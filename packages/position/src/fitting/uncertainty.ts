/** How uncertain a fit leaves what each antenna should measure, by Laplace's method, as the scale of a Student t. */
import { solveLower } from '@tagrange/model/numerics';
import type { AntennaModel, KindModel } from '../room/model';
import { mean } from './averages';
import { type Fitted, factorise } from './converge';
import { placesInRange } from './draft';
import { type Derivatives, derivativesAt, firstOfKind } from './parameters';

/** Kinds are held still, since an offset that all antennas share with the only kind moves no position. */
function variancesOf(fitted: Fitted): (derivatives: Pick<Derivatives, 'indexes' | 'values'>) => number {
  const size = firstOfKind(fitted.draft, 0);
  const factor = factorise(fitted, size);
  return ({ indexes, values }) => {
    const vector = new Float64Array(size);
    for (const [i, index] of indexes.entries()) vector[index] = values[i];
    solveLower(factor, size, vector);
    return vector.reduce((total, value) => total + value * value, 0);
  };
}

/** The antennas as they are now, each with its uncertainty averaged over the floor that it hears. */
export function finishedAntennas(fitted: Fitted): AntennaModel[] {
  const { draft, laws } = fitted;
  const varianceOf = variancesOf(fitted);
  return draft.antennas.flatMap(({ model, isPast }, antenna) => {
    if (isPast) return [];
    const around = placesInRange(laws[antenna], draft.boundsM).map((place) =>
      derivativesAt(laws[antenna], antenna, ...place),
    );
    const [slopeSdM, levelSdDb] = [0, 1].map((quantity) =>
      Math.sqrt(mean(around.map((both) => varianceOf(both[quantity])))),
    );
    return { ...model, slopeSdM, levelSdDb };
  });
}

export function finishedKinds({ draft, parameters, equations }: Fitted): KindModel[] {
  const sdOf = (index: number): number =>
    (equations.information[index * equations.size + index] + parameters[index].priorSd ** -2) ** -0.5;
  return draft.kinds.map((kind, i) => ({
    ...kind,
    slopeSdM: sdOf(firstOfKind(draft, i)),
    levelSdDb: sdOf(firstOfKind(draft, i) + 1),
  }));
}
