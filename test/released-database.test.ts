import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch, tagrangeJson } from './support/command';
import { onEachDatabase } from './support/databases';
import { root } from './support/needs';
import { contentsOf } from './support/stored-contents';

const folder = join(root, 'test/fixtures');
const released = readdirSync(folder).filter((file) => /^format-\d+\.db$/.test(file));

it("has a database of today's format", async () => {
  expect(released).toContain(`format-${(await tagrangeJson(['status'])).database.formatVersion}.db`);
});

onEachDatabase((newDatabase, kind) => {
  it.each(released)('opens %s whole, and ranges with its calibration', async (file) => {
    const {
      truthsM,
      truthPlacesM = {},
      contents,
    } = JSON.parse(readFileSync(join(folder, file.replace('.db', '.json')), 'utf8'));
    const copy = join(scratch(), file);
    copyFileSync(join(folder, file), copy);
    const database = kind === 'sqlite' ? copy : await newDatabase();
    if (kind === 'postgres') await tagrangeJson(['move', database, '--db', copy]);

    expect(await contentsOf(database, Number(/\d+/.exec(file)))).toEqual(contents);
    for (const [epc, truthM] of Object.entries(truthsM)) {
      const [{ distanceM, calibrationId }] = await tagrangeJson(['distance', epc, '--db', database]);
      expect(calibrationId).toBe(1);
      expect(Math.abs(distanceM - truthM)).toBeLessThan(0.5);
    }
    for (const [epc, [x, y]] of Object.entries(truthPlacesM)) {
      const [{ positionM }] = await tagrangeJson(['position', epc, '--db', database]);
      expect(Math.hypot(positionM[0] - x, positionM[1] - y)).toBeLessThan(0.8);
    }
  });
});
