import { readFileSync } from 'node:fs';
import { createSecureContext, type SecureContext } from 'node:tls';
import { messageOf, UserError } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';

/** Where a broker is, and how to log in. */
export interface Address {
  /** The URL without its login, safe to print. */
  label: string;
  host: string;
  port: number;
  username?: string;
  password?: string;
  tls?: SecureContext;
}

type Login = Pick<Settings['mqtt'], 'username' | 'password' | 'tls'>;

const IS_SECURE: Record<string, boolean> = {
  'mqtt:': false,
  'tcp:': false,
  'mqtts:': true,
  'ssl:': true,
  'tls:': true,
};

function secureContext({ ca, cert, key }: Login['tls']): SecureContext {
  const read = (path?: string): Buffer | undefined => (path === undefined ? undefined : readFileSync(path));
  try {
    return createSecureContext({ ca: read(ca), cert: read(cert), key: read(key) });
  } catch (error) {
    throw new UserError(`The files under mqtt.tls must be readable and in PEM format (${messageOf(error)}).`);
  }
}

function unescaped(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    return text;
  }
}

/** A login inside the URL beats the one in the settings. */
export function parseAddress(text: string, login: Login): Address {
  const url = URL.parse(text.includes('://') ? text : `mqtt://${text}`);
  // A path or a fragment is usually the rest of a password with / or # in it, so no part of the URL is quoted.
  if (!url?.hostname || !(url.protocol in IS_SECURE) || url.pathname.length > 1 || url.search || url.hash) {
    throw new UserError(
      "The broker's URL must look like mqtt://host:1883 or mqtts://host:8883; a password is safest in TAGRANGE_MQTT_PASSWORD.",
    );
  }
  const isSecure = IS_SECURE[url.protocol];
  if (!isSecure && Object.values(login.tls).some(Boolean)) {
    throw new UserError("mqtt.tls is set, but the broker's URL is not encrypted; start it with mqtts://.");
  }
  const port = Number(url.port || (isSecure ? 8883 : 1883));
  const username = unescaped(url.username) ?? login.username;
  const password = unescaped(url.password) ?? login.password;
  if (password && !username) throw new UserError('The broker has a password but no user; set mqtt.username.');
  return {
    label: `${url.protocol}//${url.hostname}:${port}`,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    username,
    password,
    tls: isSecure ? secureContext(login.tls) : undefined,
  };
}
