export { RAD_PER_MHZ_PER_M } from './physics';
