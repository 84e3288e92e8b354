/** Arithmetic that other workspace packages share. Not part of the published API. */
export { centred, TURN, wrap } from './angles';
export { cholesky, inverseDiagonal, logDeterminant, solveLower, solveUpper } from './cholesky';
export { choleskyHermitian, solveConjugate } from './hermitian';
export { Random } from './random';
export { zeros } from './zeros';
