import { expect, it } from 'vitest';
import { startSchedule } from '../src/schedule';

it.each([
  ['0 2 * * *', 'UTC', '03-01T01:00:00', '03-04T09:00:00', '03-04T02:00:00'],
  ['0 2 * * *', 'UTC', '03-04T02:00:00', '03-05T01:59:59', undefined],
  ['0 2 * * *', 'Asia/Kolkata', '03-04T02:00:00', '03-05T01:59:59', '03-04T20:30:00'],
  ['15,45 * * * * *', 'UTC', '03-04T01:59:20', '03-04T02:00:10', '03-04T01:59:45'],
])('finds the last missed time of "%s" in %s between %s and %s', async (cron, timezone, since, now, missed) => {
  const ms = (time: string) => Date.parse(`2026-${time}Z`);
  const schedule = await startSchedule({ cron, timezone }, () => {});
  expect(schedule.lastSlotMs(ms(since), ms(now))).toBe(missed && ms(missed));
  await schedule.stop();
});
