import { setTimeout as sleep } from 'node:timers/promises';
import type { Read } from '@tagrange/contract';
import type { ReaderEvent } from '../messages/events';
import { decodeReport, type TagReport } from '../messages/reports';
import { CLOSE_CONNECTION, DELETE_RO_SPECS, ENABLE_RO_SPEC } from '../messages/requests';
import { MalformedError } from '../wire/cursor';
import { Exchange } from './exchange';
import { demand, type SetUp, setUp } from './set-up';
import type { Listener, Notice, Target } from './target';

const GOODBYE_MS = 2000;

const NO_PHASE: Notice = {
  kind: 'no-phase',
  message:
    'The reader agreed to report phase, but sends reads without it. They are stored, and give no distance. Update its firmware.',
};
const NO_CHANNELS: Notice = {
  kind: 'no-channels',
  message:
    "Reads come without a channel that is in the reader's own table. They are stored, and give no distance. Check its region, and restart it.",
};
const MERGED: Notice = {
  kind: 'merged-reads',
  message: 'The reader merges reads, though it was asked not to, and that spoils their phase. Restart it.',
};
const OVERFLOW: Notice = {
  kind: 'reader-overflow',
  message:
    "The reader's buffer overflowed, and it dropped reads without counting them. Check the network between it and tagrange.",
};

/** One connection's life: set the reader up, pass on what it reports, and leave it idle. */
export class Session {
  readonly #exchange: Exchange;
  /** Until this is known, reports are from another client's ROSpec, and perhaps another hop table. */
  #setUp: SetUp | undefined;
  /** When a reader without a clock started, by ours. */
  #bootUs: number | undefined;
  #lastArrivalUs = 0;

  constructor(
    private readonly target: Target,
    private readonly listener: Listener,
    private readonly keepaliveMs: number,
  ) {
    this.#exchange = new Exchange(target, keepaliveMs, {
      onEvent: (event) => this.#notice(event),
      onReport: (body) => this.#report(body),
      onKeepalive: () => this.#keepAlive(),
    });
  }

  /** Throws the cause when the connection ends. */
  async run(): Promise<never> {
    try {
      this.#setUp = await setUp(this.#exchange, this.target, this.keepaliveMs);
      await demand(this.#exchange, ENABLE_RO_SPEC, 'start reading');
      this.#repeatNotices();
      this.listener.onReading(this.#setUp.summary, this.#setUp.unplugged);
      return await this.#exchange.ended;
    } finally {
      this.#exchange.close();
    }
  }

  /** Stops the radio and frees the reader for the next client. Reads that are on their way are still passed on. */
  async stop(): Promise<void> {
    const exchange = this.#exchange;
    if (exchange.isOpen) {
      const goodbye = exchange.ask(DELETE_RO_SPECS).then(() => exchange.ask(CLOSE_CONNECTION));
      await Promise.race([goodbye, sleep(GOODBYE_MS, undefined, { ref: false })]).catch(() => {});
    }
    exchange.close();
  }

  #keepAlive(): void {
    if (!this.#setUp) return;
    this.#repeatNotices();
    this.listener.onKeepalive();
  }

  #repeatNotices(): void {
    for (const notice of this.#setUp?.notices ?? []) this.listener.onNotice(notice);
  }

  #notice({ uptimeUs, antenna, overflowed, exception }: ReaderEvent): void {
    if (uptimeUs !== undefined) this.#bootUs ??= 1000 * Date.now() - uptimeUs;
    if (antenna) this.listener.onAntenna(antenna.port, antenna.isPlugged);
    if (overflowed) this.listener.onNotice(OVERFLOW);
    if (exception)
      this.listener.onNotice({ kind: 'reader-fault', message: `The reader reports a fault of its own: ${exception}` });
  }

  #report(body: Buffer): void {
    const setUp = this.#setUp;
    if (!setUp) return;
    try {
      this.listener.onReads(decodeReport(body).map((tag) => this.#toRead(tag, setUp)));
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.listener.onLoss();
      const message = `A report from the reader was counted as lost, since ${error.message}. If this goes on, restart the reader.`;
      this.listener.onNotice({ kind: 'reader-fault', message });
    }
  }

  #timeUs({ timeUs, uptimeUs }: TagReport): number {
    if (timeUs !== undefined) return timeUs;
    if (uptimeUs !== undefined && this.#bootUs !== undefined) return this.#bootUs + uptimeUs;
    // A microsecond apart, so that equal reads are not taken for duplicates.
    this.#lastArrivalUs = Math.max(this.#lastArrivalUs + 1, 1000 * Date.now());
    return this.#lastArrivalUs;
  }

  #toRead(tag: TagReport, { tableMhzAt, powerDbmAt, expectsPhase }: SetUp): Read {
    const { epc, antenna = 1, channelIndex = 0, phaseRad = null, rssiDbm = null, count = 1 } = tag;
    const frequencyMhz = tableMhzAt(antenna)[channelIndex - 1] ?? null;
    if (frequencyMhz === null) this.listener.onNotice(NO_CHANNELS);
    if (phaseRad === null && expectsPhase) this.listener.onNotice(NO_PHASE);
    if (count > 1) this.listener.onNotice(MERGED);
    const link = { epc, reader: this.target.name, antenna };
    const extras = { readCount: count > 1 ? count : undefined, powerDbm: powerDbmAt(antenna) };
    return { ...link, timeUs: this.#timeUs(tag), frequencyMhz, phaseRad, rssiDbm, distanceM: null, ...extras };
  }
}
