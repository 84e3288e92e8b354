export type { SchedulerParts } from './parts';
export { type Scheduler, startScheduler } from './start-scheduler';
