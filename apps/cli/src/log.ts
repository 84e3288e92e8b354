import type { Logger } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import pino from 'pino';

/** The password in any URL. Messages are written not to hold secrets, but they quote libraries' errors. */
const URL_PASSWORD = /(\w:\/\/[^\s:/]*:)\S+@/g;

function forPeople(line: string): void {
  const { time, level, msg } = JSON.parse(line);
  const label = level === 'info' ? '' : `${level}: `;
  process.stderr.write(`${time.slice(11, 19)}Z ${label}${msg.replace(/\p{Cc}/gu, '\uFFFD')}\n`);
}

/** Logs to standard error: plain lines on a terminal, and JSON lines anywhere else. */
export function createLog(level: Settings['logLevel']): Logger {
  // A log on a full disk, or a closed pipe, must not stop the service.
  process.stderr.on('error', () => {});
  const logger = pino(
    { level, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (name) => ({ level: name }) } },
    process.stderr.isTTY ? { write: forPeople } : process.stderr,
  );
  const at = (name: keyof Logger) => (message: string) => logger[name](message.replace(URL_PASSWORD, '$1***@'));
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
