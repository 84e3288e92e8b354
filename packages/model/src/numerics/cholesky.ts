/**
 * Overwrites the lower triangle of the row-major n × n matrix with its Cholesky factor L.
 * Returns false if the matrix is not positive definite.
 */
export function cholesky(matrix: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i += 4) {
    const isWholeBlock = i + 4 <= n;
    if (isWholeBlock) solveFourRows(matrix, n, i);
    for (let row = i; row < Math.min(n, i + 4); row++) {
      if (!finishRow(matrix, n, row, isWholeBlock ? i : 0)) return false;
    }
  }
  return true;
}

/** Columns 0 to i − 1 of rows i to i + 3, two at a time: eight independent sums share six loads. */
function solveFourRows(matrix: Float64Array, n: number, i: number): void {
  const a = i * n;
  const b = a + n;
  const c = b + n;
  const d = c + n;
  for (let j = 0; j < i; j += 2) {
    const left = j * n;
    const right = left + n;
    let a0 = matrix[a + j];
    let b0 = matrix[b + j];
    let c0 = matrix[c + j];
    let d0 = matrix[d + j];
    let a1 = matrix[a + j + 1];
    let b1 = matrix[b + j + 1];
    let c1 = matrix[c + j + 1];
    let d1 = matrix[d + j + 1];
    for (let k = 0; k < j; k++) {
      const p = matrix[left + k];
      const q = matrix[right + k];
      const ak = matrix[a + k];
      const bk = matrix[b + k];
      const ck = matrix[c + k];
      const dk = matrix[d + k];
      a0 -= ak * p;
      b0 -= bk * p;
      c0 -= ck * p;
      d0 -= dk * p;
      a1 -= ak * q;
      b1 -= bk * q;
      c1 -= ck * q;
      d1 -= dk * q;
    }
    const first = 1 / matrix[left + j];
    const link = matrix[right + j] * first;
    const second = 1 / matrix[right + j + 1];
    matrix[a + j] = a0 * first;
    matrix[b + j] = b0 * first;
    matrix[c + j] = c0 * first;
    matrix[d + j] = d0 * first;
    matrix[a + j + 1] = (a1 - a0 * link) * second;
    matrix[b + j + 1] = (b1 - b0 * link) * second;
    matrix[c + j + 1] = (c1 - c0 * link) * second;
    matrix[d + j + 1] = (d1 - d0 * link) * second;
  }
}

function finishRow(matrix: Float64Array, n: number, i: number, firstColumn: number): boolean {
  const row = i * n;
  for (let j = firstColumn; j <= i; j++) {
    const other = j * n;
    let sum = matrix[row + j];
    for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
    if (j < i) matrix[row + j] = sum / matrix[other + j];
    else if (sum > 0) matrix[row + i] = Math.sqrt(sum);
    else return false;
  }
  return true;
}

/**
 * Overwrites the vector, which is zero before `from`, with L⁻¹ · vector, or with as much of that as it holds. Two rows
 * at a time share their loads.
 */
export function solveLower(factor: Float64Array, n: number, vector: Float64Array, from: number = 0): void {
  const end = Math.min(n, vector.length);
  const odd = (end - from) % 2;
  if (odd === 1) vector[from] /= factor[from * n + from];
  for (let i = from + odd; i < end; i += 2) {
    const row = i * n;
    const next = row + n;
    let first = vector[i];
    let second = vector[i + 1];
    for (let k = from; k < i; k++) {
      const known = vector[k];
      first -= factor[row + k] * known;
      second -= factor[next + k] * known;
    }
    vector[i] = first / factor[row + i];
    vector[i + 1] = (second - factor[next + i] * vector[i]) / factor[next + i + 1];
  }
}

/** Overwrites the vector with L⁻ᵀ · vector. */
export function solveUpper(factor: Float64Array, n: number, vector: Float64Array): void {
  for (let i = n - 1; i >= 0; i--) {
    const row = i * n;
    const value = vector[i] / factor[row + i];
    vector[i] = value;
    for (let k = 0; k < i; k++) vector[k] -= factor[row + k] * value;
  }
}

/** The log determinant of L · Lᵀ. */
export function logDeterminant(factor: Float64Array, n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += Math.log(factor[i * n + i]);
  return 2 * sum;
}

/** The diagonal of (L · Lᵀ)⁻¹ from row `from` on, by the columns of L⁻¹. */
export function inverseDiagonal(factor: Float64Array, n: number, from: number = 0): number[] {
  const column = new Float64Array(n);
  const diagonal: number[] = [];
  for (let j = from; j < n; j++) {
    column.fill(0, j);
    column[j] = 1;
    solveLower(factor, n, column, j);
    let squares = 0;
    for (let i = j; i < n; i++) squares += column[i] * column[i];
    diagonal.push(squares);
  }
  return diagonal;
}
