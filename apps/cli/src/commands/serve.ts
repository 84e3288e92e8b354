import type { Settings } from '@tagrange/settings';
import type { Command } from 'commander';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { parseRoles, ROLES, type Role } from '../roles';
import { limitStopping, stopSignal } from '../stopping';

interface ServeOptions extends GlobalOptions {
  broker?: string;
  mqttHost?: string;
  mqttPort?: number;
  httpHost?: string;
  httpPort?: number;
  role?: Role[];
}

function withFlags({ mqtt, http, ...rest }: Settings, flags: ServeOptions): Settings {
  return {
    ...rest,
    mqtt: {
      ...mqtt,
      url: flags.broker ?? mqtt.url,
      host: flags.mqttHost ?? mqtt.host,
      port: flags.mqttPort ?? mqtt.port,
    },
    http: { ...http, host: flags.httpHost ?? http.host, port: flags.httpPort ?? http.port },
  };
}

/** Each role needs only the secrets of what it connects to. */
function connectionsOf(
  roles: readonly Role[],
  { httpPort }: ServeOptions,
): ('mqtt' | 'http' | 'webhooks' | 'readers')[] {
  const needs = { ingest: ['mqtt'], scheduler: ['mqtt', 'webhooks'], api: ['http'] } as const;
  return ['readers', ...roles.flatMap((role) => needs[role]), ...(httpPort === undefined ? [] : needs.api)];
}

async function run(options: ServeOptions): Promise<void> {
  const signalled = stopSignal();
  const [{ loadSettings }, { createLog }, { startService }] = await Promise.all([
    import('@tagrange/settings'),
    import('../log'),
    import('../service'),
  ]);
  const roles = options.role ?? ROLES;
  const settings = withFlags(loadSettings(options, process.env, connectionsOf(roles, options)), options);
  const log = createLog(settings.logLevel);
  limitStopping(signalled, log);

  const { httpUrl, brokerUrl, stop } = await startService(settings, {
    log,
    roles,
    health: options.httpPort !== undefined,
  });
  const places = [brokerUrl && ` The broker is ${brokerUrl}.`, httpUrl && ` HTTP is at ${httpUrl}`];
  log.info(`Running ${roles.join(', ')}.${places.join('')}`);
  if (options.json) print(options, { roles, brokerUrl, httpUrl }, String);

  log.info(`Stopping on ${await signalled}.`);
  await stop();
  log.info('Stopped.');
}

export function serve(program: Command): void {
  program
    .command('serve')
    .description('take reads from readers, publish distances, refit nightly, and serve the dashboard')
    .option('--broker <url>', 'an outside broker, mqtt:// or mqtts:// (default: start an embedded one)')
    .option('--mqtt-port <port>', "the embedded broker's port (default: 1883)", wholeNumber('--mqtt-port', 0, 65_535))
    .option('--mqtt-host <address>', 'where it listens; beyond 127.0.0.1 it needs a user and password')
    .option(
      '--http-port <port>',
      "the dashboard's and API's port (default: 8080)",
      wholeNumber('--http-port', 0, 65_535),
    )
    .option('--http-host <address>', 'where they listen; beyond 127.0.0.1 they need a token')
    .option('--role <roles>', `some of ${ROLES.join(',')} (default: all)`, parseRoles)
    .addHelpText(
      'after',
      examples(
        'tagrange serve',
        'tagrange serve --broker mqtt://localhost:1883 --http-port 9000',
        'TAGRANGE_MQTT_USERNAME=reader TAGRANGE_MQTT_PASSWORD=... tagrange serve --mqtt-host 0.0.0.0',
        'tagrange serve --role ingest --broker mqtts://broker.example --db postgres://db.example/tagrange',
      ),
    )
    .action((_options, command: Command) => run(command.optsWithGlobals()));
}
