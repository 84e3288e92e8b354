import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf, UserError } from '@tagrange/contract';
import { decodeText } from '@tagrange/readers';
import { parseSettings } from './parse';
import type { Settings } from './schema';

export const DEFAULT_CONFIG_FILE = 'tagrange.yaml';

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist; "tagrange init" writes one',
  EISDIR: 'is a folder, not a file',
  EACCES: 'is not readable by this user',
};

function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    const fault = READ_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? `cannot be read (${messageOf(error)})`;
    throw new UserError(`The config ${file} ${fault}.`);
  }
}

/** Paths in the file start from the file's folder, so that it means the same wherever a command is run. */
function readSettings(file: string, env: NodeJS.ProcessEnv, unused: string[]): Settings {
  const settings = parseSettings(decodeText(readBytes(file)), env, file, unused);
  const beside = (path: string): string => resolve(dirname(file), path);
  if (!settings.database.includes('://')) settings.database = beside(settings.database);
  settings.room.floorPlan &&= beside(settings.room.floorPlan);
  for (const kind of ['ca', 'cert', 'key'] as const) settings.mqtt.tls[kind] &&= beside(settings.mqtt.tls[kind]);
  const { listenTls } = settings.mqtt;
  if (listenTls) for (const kind of ['cert', 'key'] as const) listenTls[kind] = beside(listenTls[kind]);
  return settings;
}

/** The keys that only some commands use, by what they connect to. */
const CONNECTIONS = { mqtt: 'mqtt', http: 'http', webhooks: 'webhooks', readers: 'readers.llrp' };
type Connection = keyof typeof CONNECTIONS;
const EVERY_CONNECTION = Object.keys(CONNECTIONS) as Connection[];

/**
 * The settings of the flags, the environment, the file and the defaults, of which the earlier wins. A variable in the
 * file has to be set only if its value wins, and belongs to no connection or to one that the command `uses`.
 */
export function loadSettings(
  flags: { config?: string; db?: string },
  env: NodeJS.ProcessEnv = process.env,
  uses: readonly Connection[] = EVERY_CONNECTION,
): Settings {
  const file = flags.config ?? (env.TAGRANGE_CONFIG || (existsSync(DEFAULT_CONFIG_FILE) && DEFAULT_CONFIG_FILE));
  const database = flags.db ?? (env.TAGRANGE_DB || undefined);
  const mqtt = given({
    url: env.TAGRANGE_MQTT_URL,
    username: env.TAGRANGE_MQTT_USERNAME,
    password: env.TAGRANGE_MQTT_PASSWORD,
  });
  const http = given({
    token: env.TAGRANGE_HTTP_TOKEN,
    lookToken: env.TAGRANGE_HTTP_LOOK_TOKEN,
    readsToken: env.TAGRANGE_HTTP_READS_TOKEN,
  });
  const unused = [
    ...EVERY_CONNECTION.filter((connection) => !uses.includes(connection)).map((connection) => CONNECTIONS[connection]),
    ...(database === undefined ? [] : ['database']),
    ...Object.keys(mqtt).map((key) => `mqtt.${key}`),
    ...Object.keys(http).map((key) => `http.${key}`),
  ];
  const settings = file === false ? parseSettings('') : readSettings(file, env, unused);
  return {
    ...settings,
    database: database ?? settings.database,
    mqtt: { ...settings.mqtt, ...mqtt },
    http: { ...settings.http, ...http },
  };
}

function given(values: Record<string, string | undefined>): object {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value));
}
