import { join } from 'node:path';
import { parseSettings } from '@tagrange/settings';
import { openStore } from '@tagrange/store';
import { describe, expect, it } from 'vitest';
import { scratch } from '../../../test/support/command';
import { HomeAssistant } from '../src/position/home-assistant';
import { antennaKey } from '../src/position/tag-state';

describe('Home Assistant', () => {
  it('hears of real changes and of a heartbeat, and not of every estimate', async () => {
    const settings = parseSettings('{ homeAssistant: { enabled: true }, tags: [{ epc: A1, name: Drill }] }');
    const store = await openStore(join(scratch(), 'site.db'));
    let second = 0;
    const sentAt = [];
    const retain = (topic) => topic === 'tagrange/home-assistant/A1' && sentAt.push(second);
    const homeAssistant = new HomeAssistant({ settings, now: () => second * 1000 }, store, { retain });

    for (; second <= 100; second++) {
      const distanceM = (second < 70 ? 3 : 4) + 0.1 * Math.sin(second);
      const intervalM = [distanceM - 1, distanceM + 1];
      const estimate = { reader: 'dock', antenna: 1, distanceM, intervalM, stale: second >= 90 };
      await homeAssistant.update('A1', [estimate], undefined, null);
    }
    expect(sentAt).toEqual([0, 60, 70, 90]);
    expect(homeAssistant.due()).toEqual([]);
    second = 150;
    expect(homeAssistant.due()).toEqual(['A1']);
    await store.close();
  });

  it("keeps a reader's name out of topics and templates", () => {
    const keys = ['a/b', 'a b', 'a_b', 'a-2f-b', "a'}}{{b", 'ä😀'].map((reader) => antennaKey({ reader, antenna: 1 }));
    expect(new Set(keys).size).toBe(6);
    for (const key of keys) expect(key).toMatch(/^[\w-]+$/);
  });
});
