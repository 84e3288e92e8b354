/** A smooth function on [−1, 1] is known everywhere from its values at a few Chebyshev nodes. */
export interface Interpolation {
  nodes: number[];
  /** For each target, the weights that give its value from the nodes' values. */
  weights: Float64Array[];
}

/** The barycentric formula for nodes of the first kind (Berrut and Trefethen, 2004, equation 5.3). */
export function interpolation(count: number, targets: readonly number[]): Interpolation {
  const angles = Array.from({ length: count }, (_, j) => (Math.PI * (j + 0.5)) / count);
  const nodes = angles.map(Math.cos);
  const weights = targets.map((target) => {
    const terms = Float64Array.from(angles, (angle, j) => ((-1) ** j * Math.sin(angle)) / (target - nodes[j] || 1e-30));
    const total = terms.reduce((a, b) => a + b);
    return terms.map((term) => term / total);
  });
  return { nodes, weights };
}
