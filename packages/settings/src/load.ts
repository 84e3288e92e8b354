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
function readSettings(file: string, env: NodeJS.ProcessEnv): Settings {
  const settings = parseSettings(decodeText(readBytes(file)), env, file);
  const beside = (path: string): string => resolve(dirname(file), path);
  if (!settings.database.includes('://')) settings.database = beside(settings.database);
  settings.room.floorPlan &&= beside(settings.room.floorPlan);
  for (const kind of ['ca', 'cert', 'key'] as const) settings.mqtt.tls[kind] &&= beside(settings.mqtt.tls[kind]);
  return settings;
}

/** The settings in force. A flag beats the environment, which beats the file, which beats the defaults. */
export function loadSettings(flags: { config?: string; db?: string }, env: NodeJS.ProcessEnv = process.env): Settings {
  const file = flags.config ?? (env.TAGRANGE_CONFIG || (existsSync(DEFAULT_CONFIG_FILE) && DEFAULT_CONFIG_FILE));
  const settings = file === false ? parseSettings('') : readSettings(file, env);
  const { database, mqtt, http } = settings;
  return {
    ...settings,
    database: flags.db ?? (env.TAGRANGE_DB || database),
    mqtt: {
      ...mqtt,
      url: env.TAGRANGE_MQTT_URL || mqtt.url,
      username: env.TAGRANGE_MQTT_USERNAME || mqtt.username,
      password: env.TAGRANGE_MQTT_PASSWORD || mqtt.password,
    },
    http: { ...http, token: env.TAGRANGE_HTTP_TOKEN || http.token },
  };
}
