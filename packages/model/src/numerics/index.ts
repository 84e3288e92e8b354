/** Arithmetic that other workspace packages share. Not part of the published API. */
export { centred, TURN, wrap } from './angles';
export { cholesky, logDeterminant, solveLower, solveUpper } from './cholesky';
export { Random } from './random';
