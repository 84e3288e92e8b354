import { calibrationTopic } from '@tagrange/contract';
import type { SchedulerParts } from './parts';
import { repeat } from './repeat';

const POLL_MS = 250;

/** Keeps each antenna's retained calibration equal to the one in force, whichever process put it there. */
export function publishCalibrations({ store, publisher, logger }: SchedulerParts, signal: AbortSignal): Promise<void> {
  const { calibrations } = store;
  let sent: { changes?: number; ids: Map<string, number> } = { ids: new Map() };
  publisher.onConnect(() => {
    sent = { ids: new Map() };
  });

  return repeat({ name: 'Publishing calibrations', everyMs: POLL_MS, logger, signal }, async () => {
    const [known, changes] = [sent, await calibrations.changes()];
    if (changes === known.changes || !publisher.isConnected()) return;
    for (const { calibrationId: id, ...antenna } of await calibrations.antennas()) {
      const topic = calibrationTopic(antenna);
      if (id === null || known.ids.get(topic) === id) continue;
      const [calibration] = await calibrations.list({ id });
      publisher.retain(topic, JSON.stringify({ ...calibration, calibrationId: id }));
      known.ids.set(topic, id);
    }
    known.changes = changes;
  });
}
