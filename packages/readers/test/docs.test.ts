import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { HOP_TABLE_MHZ, readAll } from './support';

const folder = join(import.meta.dirname, '../../../docs/readers');
const WITHOUT_A_FORMAT = /^(README|llrp|llrp-protocol|posting|troubleshooting|hop-.*)\.md$/;
const pages = readdirSync(folder).filter((page) => !WITHOUT_A_FORMAT.test(page));

it.each([...pages, '../importing.md'])('the first example in %s is a whole read', async (page) => {
  const example = /```(?:json|csv)\n(.*?)```/s.exec(readFileSync(join(folder, page), 'utf8'))?.[1] ?? '';
  const { reads, rejected } = await readAll(example, { hopTableMhz: HOP_TABLE_MHZ });
  const number = expect.any(Number);
  expect(rejected).toEqual([]);
  expect(reads).toMatchObject([
    { epc: expect.stringMatching(/^30+AB$/), frequencyMhz: number, phaseRad: number, rssiDbm: number },
  ]);
  expect(new Date(reads[0].timeUs / 1000).toISOString()).toBe('2026-03-01T08:00:00.120Z');
});
