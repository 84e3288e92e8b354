import { expect, it } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { openTestSite, scanAt } from './fixture';

onEachDatabase((newDatabase) => {
  it('stores what a recording gave before it failed, and then fails', async () => {
    const site = await openTestSite(await newDatabase());
    const reads = scanAt(0, { distanceM: 2 });
    async function* failing() {
      yield { reads: reads.slice(0, 30) };
      yield { reads: reads.slice(30, 70) };
      throw new Error('The file ends in the middle of a row.');
    }
    await expect(site.reads.importBatches(failing())).rejects.toThrow('middle of a row');
    expect(await site.reads.importBatches([{ reads }])).toMatchObject({ stored: reads.length - 70, duplicates: 70 });
  });
});
