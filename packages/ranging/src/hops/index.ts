export { type HopBand, type WorkedOut, workOutHopTable } from './order/work-out';
export { NO_HOP_TABLE, WRONG_HOP_TABLE } from './refusals';
export { mendStraddlers } from './straddlers';
export { judgeFrequencies, judgeHopTable, type Verdict } from './verdict';
