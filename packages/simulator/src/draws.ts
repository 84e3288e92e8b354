import { Random } from '@tagrange/model/numerics';

/** A random source that depends only on these names (FNV-1a), so that the order of calls changes nothing. */
export function randomFor(...names: (string | number)[]): Random {
  let hash = 0x811c9dc5;
  for (const character of names.join('/')) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return new Random(hash);
}

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.uniform();
}

export function exponential(random: Random, mean: number): number {
  return -mean * Math.log(random.uniform());
}

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  return items
    .map((item) => ({ item, rank: random.uniform() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
