/** The names of units, for a command's help. Importing these loads no decoder. */
export { DATE_ORDERS } from './values/date';
export { PHASE_UNITS } from './values/quantities';
export { TIME_UNITS } from './values/time';
