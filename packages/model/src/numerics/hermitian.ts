/** Cholesky's method for complex matrices. A vector holds its real parts and then its imaginary ones, and so does each row. */

/** Solves the first `count` entries of the vector that starts at `at`, two at a time, which share their loads. */
function substitute(factor: Float64Array, n: number, vector: Float64Array, at: number, count: number): void {
  if (count % 2 === 1) {
    vector[at] /= factor[0];
    vector[at + n] /= factor[0];
  }
  for (let i = count % 2; i < count; i += 2) {
    const row = 2 * n * i;
    const next = row + 2 * n;
    let real = vector[at + i];
    let imaginary = vector[at + n + i];
    let nextReal = vector[at + i + 1];
    let nextImaginary = vector[at + n + i + 1];
    for (let k = 0; k < i; k++) {
      const x = vector[at + k];
      const y = vector[at + n + k];
      const a = factor[row + k];
      const b = factor[row + n + k];
      const c = factor[next + k];
      const d = factor[next + n + k];
      real -= a * x + b * y;
      imaginary -= a * y - b * x;
      nextReal -= c * x + d * y;
      nextImaginary -= c * y - d * x;
    }
    real /= factor[row + i];
    imaginary /= factor[row + i];
    vector[at + i] = real;
    vector[at + n + i] = imaginary;
    const c = factor[next + i];
    const d = factor[next + n + i];
    vector[at + i + 1] = (nextReal - c * real - d * imaginary) / factor[next + i + 1];
    vector[at + n + i + 1] = (nextImaginary - c * imaginary + d * real) / factor[next + i + 1];
  }
}

/** Overwrites the lower triangle with the factor L, where the matrix is L·Lᴴ. False if it is not positive definite. */
export function choleskyHermitian(matrix: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) {
    const row = 2 * n * i;
    substitute(matrix, n, matrix, row, i);
    let rest = matrix[row + i];
    for (let k = 0; k < i; k++) rest -= matrix[row + k] * matrix[row + k] + matrix[row + n + k] * matrix[row + n + k];
    if (!(rest > 0)) return false;
    matrix[row + i] = Math.sqrt(rest);
  }
  return true;
}

/** Overwrites the vector with conj(L)⁻¹ · vector. */
export function solveConjugate(factor: Float64Array, n: number, vector: Float64Array): void {
  substitute(factor, n, vector, 0, n);
}
