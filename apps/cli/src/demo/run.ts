import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLog } from '../log';
import type { GlobalOptions } from '../options';
import { startService } from '../service';
import { connectReader } from './reader';
import { roomSettings } from './room';
import { show } from './show';

export interface DemoOptions extends GlobalOptions {
  mqttPort?: number;
  httpPort?: number;
  stopAfter?: number;
}

/** The usual port if it is free, and otherwise 0, which stands for any. */
function usualPort(port: number): Promise<number> {
  return new Promise((resolve) => {
    const probe = createServer().on('error', () => resolve(0));
    probe.listen(port, '127.0.0.1', () => probe.close(() => resolve(port)));
  });
}

export async function runDemo(options: DemoOptions, stopped: AbortSignal): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'tagrange-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const settings = roomSettings(join(folder, 'demo.db'), {
    // Not 1883, where a real reader may be waiting for `serve`, and would have its reads acknowledged and thrown away.
    mqtt: options.mqttPort ?? 0,
    http: options.httpPort ?? (await usualPort(8080)),
  });
  const service = await startService(settings, { log: createLog('warn') });
  try {
    const reader = await connectReader(String(service.brokerUrl), settings.mqtt);
    await show({ service, reader, options, stopped }).finally(reader.stop);
  } finally {
    await service.stop();
  }
}
