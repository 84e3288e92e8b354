import { describe, expect, it } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { roomConfig, STOPS_M, sweepAt } from '../../../test/support/room';
import { openTestSite } from './fixture';

const SGTIN = '3074257BF7194E4000001A85';
const tags = [
  { epc: 'A1', name: 'Box 10' },
  { epc: 'A2', name: 'Box 2' },
  { epc: 'A3', name: 'Café trolley' },
];

onEachDatabase((newDatabase) => {
  describe('finding tags', () => {
    it('searches, sorts and counts, and follows the layout', async () => {
      const site = await openTestSite(await newDatabase());
      const { finding, layout } = site;
      await layout.change({
        ...roomConfig,
        tags,
        ignoredTags: [{ epc: 'CA1B' }],
        kinds: [{ name: 'Crate', epcPrefixes: ['A'] }],
      });
      await site.load(STOPS_M.flatMap((stopM, i) => sweepAt('CA1B', stopM, i - 30, [1, 2, 3, 4], true)));
      await site.refit({ trigger: 'command' });
      await site.hear([...sweepAt('A1', [1, 2], 0), ...sweepAt('A2', [5, 3], 0), ...sweepAt(SGTIN, [1, 4], 0)]);
      await finding.catchUp();
      const found = async (query) => (await finding.list(query)).items.map(({ epc }) => epc);

      expect(await found({})).toEqual(['A2', 'A1', 'A3', SGTIN]);
      expect(await found({ sort: 'zone', descending: true })).toEqual([SGTIN, 'A1', 'A2', 'A3']);
      expect(await finding.list({ offset: 1, limit: 1 })).toMatchObject({
        items: [{ epc: 'A1', zone: 'West', kind: 'Crate' }],
        total: 4,
      });
      expect(await found({ search: 'west crate' })).toEqual(['A1']);
      expect(await found({ search: 'CAFE' })).toEqual(['A3']);
      expect(await found({ search: '00-1a85' })).toEqual([SGTIN]);
      expect(await found({ search: '%' })).toEqual([]);
      expect(await found({ ignored: true })).toEqual(['CA1B']);
      expect((await site.estimates()).items.map(({ epc }) => epc)).not.toContain('CA1B');
      expect(await finding.summary('A3')).toMatchObject({ lastSeenAt: null, stale: true });
      expect(await finding.counts()).toMatchObject({
        tags: 4,
        zones: [{ tags: 2 }, { tags: 1 }],
        inNoZone: 1,
        ignored: 1,
      });
      const { items } = await site.positions.list({ epc: 'A2' });
      expect(await finding.map()).toContainEqual(expect.objectContaining({ epc: 'A2', positionM: items[0].positionM }));

      // A zone that the tag's region only grazes is not its zone.
      const edgeM = items[0].positionM[0] - 0.5 * items[0].radius95M;
      await layout.change({
        zones: [
          {
            name: 'East',
            polygonM: [
              [3, 0],
              [edgeM, 0],
              [edgeM, 5],
              [3, 5],
            ],
          },
        ],
      });
      await finding.catchUp();
      expect((await site.positions.list({ epc: 'A2' })).items[0].zones.map(({ name }) => name)).toContain('East');
      expect(await finding.summary('A2')).toMatchObject({ zone: null, likelyZone: null });
      site.clock.ms += 3600e3;
      expect(await finding.summary('A1')).toMatchObject({ zone: null, likelyZone: 'West', stale: true });
    });

    it('stops calling a tag moving soon after its last read', async () => {
      const site = await openTestSite(await newDatabase(), 'staleAfterS: 600');
      await site.hear(sweepAt('A1', [1, 2], 0));
      await site.scheduling.reportPresence('test', null);
      const place = { positionM: [1, 2], radius95M: 1, likelyZone: null, moving: true, nearest: null };
      await site.store.places.save([{ ...place, epc: 'A1', layout: '', versions: 0 }]);
      expect(await site.finding.summary('A1')).toMatchObject({ moving: true });
      site.clock.ms += 20_000;
      expect(await site.finding.summary('A1')).toMatchObject({ moving: false, stale: false });
    });
  });
});
