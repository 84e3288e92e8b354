import { gammaln } from 'simple-statistics';

/** Σ log t(residual | dof, scale), which is Gaussian when the degrees of freedom are infinite. */
export function studentLogLikelihood(residuals: Float64Array, scale: number, dof: number): number {
  const count = residuals.length;
  if (!Number.isFinite(dof)) {
    let squares = 0;
    for (let i = 0; i < count; i++) squares += residuals[i] * residuals[i];
    return -0.5 * (squares / scale ** 2 + count * Math.log(2 * Math.PI * scale ** 2));
  }
  // Multiplying the terms saves a logarithm for each.
  const rate = 1 / (dof * scale * scale);
  let logs = 0;
  let product = 1;
  for (let i = 0; i < count; i++) {
    product *= 1 + rate * residuals[i] * residuals[i];
    if (product > 1e200) {
      logs += Math.log(product);
      product = 1;
    }
  }
  const constant = gammaln((dof + 1) / 2) - gammaln(dof / 2) + 0.5 * Math.log(rate / Math.PI);
  return count * constant - 0.5 * (dof + 1) * (logs + Math.log(product));
}
