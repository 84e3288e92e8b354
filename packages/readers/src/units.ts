/** The names of units, for a command's help. Importing these loads no decoder. */
export { DATE_ORDERS } from './values/date';
export { isPhaseUnit, PHASE_UNIT_NAMES } from './values/phase';
export { TIME_UNITS } from './values/time';
