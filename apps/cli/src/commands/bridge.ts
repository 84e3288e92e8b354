import { UsageError } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print } from '../output';
import { limitStopping, stopSignal } from '../stopping';

interface BridgeOptions extends GlobalOptions {
  broker?: string;
  reader?: string[];
}

async function withFlags(settings: Settings, { broker, reader = [] }: BridgeOptions): Promise<Settings> {
  const { parseSettings, splitAddress } = await import('@tagrange/settings');
  const readers = new Map(settings.readers.map((listed) => [listed.name, listed]));
  for (const flag of reader) {
    const [, name, llrp = ''] = /^(.*\S)\s*=(.*)$/.exec(flag) ?? [];
    if (!splitAddress(llrp))
      throw new UsageError(`--reader takes NAME=HOST or NAME=HOST:PORT, not ${JSON.stringify(flag)}.`);
    const [named] = parseSettings(JSON.stringify({ readers: [{ name, llrp }] }), {}, '--reader').readers;
    readers.set(named.name, { ...(readers.get(named.name) ?? named), llrp });
  }
  return { ...settings, readers: [...readers.values()], mqtt: { ...settings.mqtt, url: broker ?? settings.mqtt.url } };
}

async function run(options: BridgeOptions): Promise<void> {
  const signalled = stopSignal();
  const [{ loadSettings }, { createLog }, { startBridge }] = await Promise.all([
    import('@tagrange/settings'),
    import('../log'),
    import('@tagrange/ingest'),
  ]);
  const settings = await withFlags(loadSettings(options, process.env, ['mqtt', 'readers']), options);
  const log = createLog(settings.logLevel);
  limitStopping(signalled, log);
  const { brokerUrl, readers, stop } = await startBridge(settings, log);
  log.info(`Publishing the reads of ${readers.join(', ')} at ${brokerUrl}.`);
  if (options.json) print(options, { readers, brokerUrl }, String);

  log.info(`Stopping on ${await signalled}.`);
  await stop();
  log.info('Stopped.');
}

export function bridgeCommand(program: Command): void {
  program
    .command('bridge')
    .description('connect to LLRP readers, and publish their reads over MQTT')
    .option('--broker <url>', 'the broker that "tagrange serve" uses (default: mqtt.url)')
    .option(
      '--reader <name=host>',
      'a reader, besides those in the config; may be repeated',
      (flag, earlier: string[] = []) => [...earlier, flag],
    )
    .addHelpText(
      'after',
      examples(
        'tagrange bridge --broker mqtt://broker.example --reader dock=192.0.2.7',
        'tagrange bridge --config depot.yaml',
      ),
    )
    .action((_options, command: Command) => run(command.optsWithGlobals()));
}
