import { formatTime } from '@tagrange/contract';
import { describe, expect, it } from 'vitest';
import { isTimezone, parseTimeUs } from '../src';

const inUtc = (text: string, timezone?: string) => formatTime(parseTimeUs(text, timezone) ?? Number.NaN);

describe('times', () => {
  it.each([
    '2025-03-14T15:04:05.12Z',
    '2025-03-14 15:04:05.120',
    '2025-03-14t15:04:05,12z',
    '2025-03-14T20:34:05.1200000+05:30',
    '2025-03-14T09:04:05.120-0600',
    '2025-03-14 17:04:05.12 +02',
    '2025-03-14 15:04:05.12 UTC',
    '2025/3/14 15:04:05:120',
    '2025-03-14_15-04-05.12',
    '2025年3月14日 15:04:05.12',
    '20250314T150405.12Z',
    '14.03.2025 15.04.05,12',
    '14/03/25 15:04:05.12',
    '3/14/2025 3:04:05.12 PM',
    '14-Mar-2025 15:04:05.12',
    'Fri, 14 Mar 2025 15:04:05.12 GMT',
    'March 14, 2025, 3:04:05.12\u202Fpm',
    '1741964645.12',
    '1741964645,12',
    '1741964645120',
    '1741964645120000',
    '1741964645120000999',
    '1.74196464512E+12',
  ])('reads %s', (text) => {
    expect(inUtc(text)).toBe('2025-03-14T15:04:05.120Z');
  });

  it.each([
    '',
    'soon',
    '2025-03-14',
    '2025-02-29 10:00:00',
    '2025-03-14 24:00:00',
    '03/04/2025 10:00:00',
    '15:04:05',
    '12',
  ])('refuses %j', (text) => expect(parseTimeUs(text)).toBeNull());

  it('knows that 12 AM is midnight', () => {
    expect(inUtc('3/14/2025 12:30:00 AM')).toBe('2025-03-14T00:30:00.000Z');
  });

  it.each([
    ['2025-01-10 12:00:00', 'Europe/Berlin', '2025-01-10T11:00:00.000Z'],
    ['2025-03-30 01:59:59', 'Europe/Berlin', '2025-03-30T00:59:59.000Z'],
    ['2025-03-30 03:00:00', 'Europe/Berlin', '2025-03-30T01:00:00.000Z'],
    ['2025-10-26 02:30:00', 'Europe/Berlin', '2025-10-26T00:30:00.000Z'],
    ['2025-10-26 03:00:00', 'Europe/Berlin', '2025-10-26T02:00:00.000Z'],
    ['2025-07-01 12:00:00', 'America/St_Johns', '2025-07-01T14:30:00.000Z'],
    ['2025-07-01 12:00:00', '+08:00', '2025-07-01T04:00:00.000Z'],
    ['2025-07-01T12:00:00Z', 'Asia/Tokyo', '2025-07-01T12:00:00.000Z'],
  ])('puts %s in %s', (text, timezone, utc) => {
    expect(inUtc(text, timezone)).toBe(utc);
  });

  it('tells a zone from a slip', () => {
    expect(['UTC', 'asia/tokyo', '-05:00', 'Mars/Base', '+25:00'].map(isTimezone)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });
});
