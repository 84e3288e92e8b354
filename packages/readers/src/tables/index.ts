/** Tables of any numbers. Importing these loads no decoder and no schema. */
export { parseNumber } from '../values/number';
export { readTable, type Table, tableIn } from './table';
