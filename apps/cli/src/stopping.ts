import type { Logger } from '@tagrange/contract';

/** Less than the 30 s that Kubernetes waits, and the 90 s of systemd. */
const STOP_DEADLINE_MS = 20_000;

/** Further signals are ignored: npm and a terminal both pass on one Ctrl-C. */
export function stopSignal(): Promise<string> {
  return new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
}

/** Ends the process if it is still there long after the signal. */
export function limitStopping(signalled: Promise<string>, log: Logger): void {
  void signalled.then(() => {
    setTimeout(() => {
      log.error('Stopping took too long. Nothing that was acknowledged is lost.');
      process.exit(1);
    }, STOP_DEADLINE_MS).unref();
  });
}
