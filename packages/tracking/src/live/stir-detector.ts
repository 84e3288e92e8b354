/**
 * Notices, for a few operations a read, that a tag may have moved. A still tag repeats its phase and RSSI whenever
 * the reader is on the same channel. Each read votes, and Page's cumulative sum adds the votes of all a tag's antennas.
 */
import type { Read } from '@tagrange/contract';

const CHANNELS = 64;
/** A link's bytes: each channel's phase, each one's level, and then the two levels of `drifted`. */
const [LEVELS, TREND, ANCHOR, LINK_BYTES] = [CHANNELS, 2 * CHANNELS, 2 * CHANNELS + 1, 2 * CHANNELS + 2];
/** A phase byte holds the phase modulo π in these many steps, and a flag that a second read has agreed with it. */
const PHASE_STEPS = 128;
const CONFIRMED = 128;
const TOLERANCE = { phaseSteps: 20, levelHalfDb: 11, driftHalfDb: 10 };
const VOTE = { differs: 1.25, agrees: -1, stirs: 6 };
/** A second sum, which is quicker and more often wrong. Each difference counts one. */
const SUSPICION = { agrees: -0.2, enough: 1.9 };
/** A tag that turns up, and is read this often, may be on its way through. */
const NEWCOMER = { reads: 8, withinMs: 2000 };
/** When more tags than this turn up together, a reader has started, and nobody has walked in. */
const CROWD = { tags: 100, forgottenInMs: 3000 };
const SILENCE_MS = { newcomer: 15_000, forgotten: 600_000 };
const QUIET_MS = 2000;
const MOST_TAGS = 100_000;

export interface Stirring {
  /** Tags that are worth following, each with the time of the read that showed it. */
  stirs: { epc: string; timeUs: number }[];
  /** Those, and others that are at least worth an early estimate. */
  suspects: string[];
}

interface Tag {
  /** The numbers of its antennas, in the order of their bytes. */
  antennas: number[];
  bytes: Uint8Array;
  score: number;
  suspicion: number;
  suspectedMs: number;
  heardMs: number;
  cameMs: number;
  reads: number;
  stirredMs: number;
}

interface Reader {
  antennas: Map<number, number>;
  channels: Map<number, number>;
}

/** In half decibels, and never 0, which marks an empty channel. */
function levelByte(rssiDbm: number | null): number {
  return rssiDbm === null ? 1 : Math.min(255, Math.max(1, Math.round(-2 * rssiDbm)));
}

/** Reads whose phase cannot be compared still show a tag going away or coming near, by a lasting change of level. */
function drifted(bytes: Uint8Array, at: number, level: number): boolean {
  bytes[at + ANCHOR] ||= level;
  bytes[at + TREND] = Math.round((5 * (bytes[at + TREND] || level) + level) / 6);
  return Math.abs(bytes[at + TREND] - bytes[at + ANCHOR]) > TOLERANCE.driftHalfDb;
}

/** In how many of phase and level the read differs from its channel's. Null on a first visit. */
function differences(bytes: Uint8Array, at: number, phaseRad: number | null, level: number): number | null {
  const phase = Math.round(((phaseRad ?? 0) / Math.PI) * PHASE_STEPS) % PHASE_STEPS;
  const [known, knownLevel] = [bytes[at], bytes[at + LEVELS]];
  const apart = (phase - known) & (PHASE_STEPS - 1);
  const count =
    Number(Math.min(apart, PHASE_STEPS - apart) > TOLERANCE.phaseSteps) +
    Number(Math.abs(level - knownLevel) > TOLERANCE.levelHalfDb);
  // Values that a second read has confirmed stay, so that a slow creep adds up.
  if (count === 0) bytes[at] |= CONFIRMED;
  else if (known < CONFIRMED) [bytes[at], bytes[at + LEVELS]] = [phase, level];
  return knownLevel === 0 ? null : count;
}

export class StirDetector {
  private readonly tags = new Map<string, Tag>();
  private readonly readers = new Map<string, Reader>();
  private antennas = 0;
  private sweptMs = 0;
  /** A count of the tags that have just turned up, which fades. */
  private crowd = { tags: 0, atMs: 0 };

  /** A tag is named at most once in two seconds in each list. */
  add(reads: readonly Read[], nowMs: number): Stirring {
    if (nowMs - this.sweptMs > SILENCE_MS.forgotten / 10) this.sweep(nowMs);
    const found: Stirring = { stirs: [], suspects: [] };
    for (const read of reads) {
      const { epc, timeUs } = read;
      const tag = this.tagOf(epc, nowMs);
      if (!tag) continue;
      const stirs = this.stirs(tag, read, nowMs);
      if (stirs && nowMs - tag.stirredMs >= QUIET_MS) {
        tag.stirredMs = nowMs;
        found.stirs.push({ epc, timeUs });
      }
      if ((stirs || tag.suspicion >= SUSPICION.enough) && nowMs - tag.suspectedMs >= QUIET_MS) {
        [tag.suspectedMs, tag.suspicion] = [nowMs, 0];
        found.suspects.push(epc);
      }
    }
    return found;
  }

  private stirs(tag: Tag, read: Read, nowMs: number): boolean {
    const reader = this.readerOf(read.reader);
    const at = this.linkOf(tag, reader, read.antenna);
    const level = levelByte(read.rssiDbm);
    const channel = read.frequencyMhz ?? read.channelIndex;
    if (channel !== undefined) {
      if (!reader.channels.has(channel)) reader.channels.set(channel, reader.channels.size % CHANNELS);
      const count = differences(tag.bytes, at + Number(reader.channels.get(channel)), read.phaseRad, level);
      if (count !== null) {
        tag.score = Math.max(0, tag.score + (count > 0 ? VOTE.differs : VOTE.agrees));
        tag.suspicion = Math.min(SUSPICION.enough, Math.max(0, tag.suspicion + (count || SUSPICION.agrees)));
      }
    }
    const isBlind = read.frequencyMhz === null || read.phaseRad === null;
    if (tag.score >= VOTE.stirs || (isBlind && drifted(tag.bytes, at, level))) {
      tag.score = 0;
      tag.bytes.fill(0);
      return true;
    }
    return (
      ++tag.reads === NEWCOMER.reads && nowMs - tag.cameMs <= NEWCOMER.withinMs && this.crowdAt(nowMs) <= CROWD.tags
    );
  }

  private crowdAt(nowMs: number): number {
    return this.crowd.tags * Math.exp(-Math.abs(nowMs - this.crowd.atMs) / CROWD.forgottenInMs);
  }

  private tagOf(epc: string, nowMs: number): Tag | undefined {
    let tag = this.tags.get(epc);
    if (!tag) {
      if (this.tags.size >= MOST_TAGS) return undefined;
      tag = {
        antennas: [],
        bytes: new Uint8Array(0),
        score: 0,
        suspicion: 0,
        suspectedMs: -Infinity,
        heardMs: -Infinity,
        cameMs: 0,
        reads: 0,
        stirredMs: -Infinity,
      };
      this.tags.set(epc, tag);
    }
    if (nowMs - tag.heardMs > SILENCE_MS.newcomer) {
      [tag.cameMs, tag.reads] = [nowMs, 0];
      this.crowd = { tags: this.crowdAt(nowMs) + 1, atMs: nowMs };
    }
    tag.heardMs = nowMs;
    return tag;
  }

  private readerOf(name: string): Reader {
    const known = this.readers.get(name);
    if (known) return known;
    const reader: Reader = { antennas: new Map(), channels: new Map() };
    this.readers.set(name, reader);
    return reader;
  }

  /** Where the link's bytes begin. */
  private linkOf(tag: Tag, reader: Reader, port: number): number {
    if (!reader.antennas.has(port)) reader.antennas.set(port, this.antennas++);
    const antenna = Number(reader.antennas.get(port));
    const index = tag.antennas.indexOf(antenna);
    if (index >= 0) return index * LINK_BYTES;
    const bytes = new Uint8Array(tag.antennas.push(antenna) * LINK_BYTES);
    bytes.set(tag.bytes);
    tag.bytes = bytes;
    return bytes.length - LINK_BYTES;
  }

  private sweep(nowMs: number): void {
    this.sweptMs = nowMs;
    for (const [epc, { heardMs }] of this.tags) if (nowMs - heardMs > SILENCE_MS.forgotten) this.tags.delete(epc);
    // A reader whose frequencies are noise must not fill the memory.
    for (const { channels } of this.readers.values()) if (channels.size > 16 * CHANNELS) channels.clear();
  }
}
