import type { AntennaHealth, ReaderState } from '@tagrange/contract';
import type { ReaderSettings } from '@tagrange/settings';
import type { ReaderReport } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';

const DAY_MS = 86_400_000;
/** Ingest repeats an LLRP reader's report every few seconds, so an older one is from a process that has stopped. */
const REPORT_LIFE_MS = 20_000;

const NO_PROCESS =
  'No tagrange process is connected to it. Start "tagrange serve", or "tagrange bridge" on its network.';
const SILENT_READER =
  'Nothing arrives from it. Check its power, its network and that it is reading. Without heartbeats, a reader with no tag in view looks the same.';
const SILENT_ANTENNA = 'It hears no tag, though its reader works. If tags are in view, check its cable and its aim.';
const UNPLUGGED = 'The reader finds no antenna on this port. Check the cable at both ends.';

interface Evidence {
  listed?: ReaderSettings;
  report?: ReaderReport;
  /** By port, the arrival of the last live read. */
  heardMs: Map<number, number>;
}

interface Times {
  nowMs: number;
  staleBeforeMs: number;
  /** Equipment that is not in the settings, and was last heard before this, is taken to have been removed. */
  retiredBeforeMs: number;
}

type Verdict = Pick<ReaderState, 'state' | 'reason'>;

function isoTime(ms: number | undefined): string | null {
  return ms === undefined ? null : new Date(ms).toISOString();
}

function judgeReader({ listed, report }: Evidence, aliveMs: number | undefined, times: Times): Verdict {
  const isReported = report !== undefined && times.nowMs - report.reportedMs < REPORT_LIFE_MS;
  // A read that came after the report shows that the fault is over.
  const fault = report && report.reportedMs >= (aliveMs ?? 0) ? report.fault : null;
  const isAbandoned = listed?.llrp !== undefined && !isReported;
  if (fault && (listed || (report?.reportedMs ?? 0) >= times.retiredBeforeMs))
    return { state: 'down', reason: isAbandoned ? NO_PROCESS : fault };
  if (aliveMs === undefined || (!listed && aliveMs < times.retiredBeforeMs)) return { state: 'idle', reason: null };
  if (aliveMs >= times.staleBeforeMs || (isReported && listed?.llrp)) return { state: 'up', reason: null };
  return { state: 'down', reason: isAbandoned ? NO_PROCESS : SILENT_READER };
}

function judgeAntennas({ listed, report, heardMs }: Evidence, reader: Verdict, times: Times): AntennaHealth[] {
  const listedPorts = [...(listed?.antennas.map(({ port }) => port) ?? []), ...(listed?.ports ?? [])];
  function judge(port: number): Pick<AntennaHealth, 'state' | 'reason'> {
    const lastMs = heardMs.get(port) ?? -Infinity;
    const isRetired = !listedPorts.includes(port) && lastMs < times.retiredBeforeMs;
    const isSwitchedOff = listed?.llrp !== undefined && listed.ports?.includes(port) === false;
    if (reader.state === 'idle' || isRetired || isSwitchedOff) return { state: 'idle', reason: null };
    if (reader.state === 'down') return { state: 'silent', reason: 'Its reader is down.' };
    if (report?.unplugged.includes(port) && report.reportedMs >= lastMs)
      return { state: 'unplugged', reason: UNPLUGGED };
    return lastMs >= times.staleBeforeMs ? { state: 'up', reason: null } : { state: 'silent', reason: SILENT_ANTENNA };
  }
  return [...new Set([...listedPorts, ...heardMs.keys()])]
    .sort((a, b) => a - b)
    .map((port) => ({ port, ...judge(port), lastReadAt: isoTime(heardMs.get(port)) }));
}

/** The state of each reader that is in `names` or the settings, or has been heard live. */
export async function readerStates(context: Context, names: string[] = []): Promise<ReaderState[]> {
  const { store, settings, now } = context;
  const readers = new Map<string, Evidence>();
  function evidenceOf(name: string): Evidence {
    const evidence = readers.get(name) ?? { heardMs: new Map() };
    readers.set(name, evidence);
    return evidence;
  }
  names.forEach(evidenceOf);
  for (const listed of settings.readers) evidenceOf(listed.name).listed = listed;
  for (const { reader, antenna, heardMs } of await store.health.heardAntennas())
    evidenceOf(reader).heardMs.set(antenna, heardMs);
  for (const report of await store.health.readerReports()) {
    if (readers.has(report.reader)) evidenceOf(report.reader).report = report;
  }

  const nowMs = now();
  const times = {
    nowMs,
    staleBeforeMs: staleBeforeMs(context),
    retiredBeforeMs: nowMs - settings.retention.topicsDays * DAY_MS,
  };
  return [...readers].map(([name, evidence]) => {
    const lastMs = [...evidence.heardMs.values()].reduce(
      (a, b) => Math.max(a, b),
      evidence.report?.aliveMs ?? -Infinity,
    );
    const aliveMs = Number.isFinite(lastMs) ? lastMs : undefined;
    const verdict = judgeReader(evidence, aliveMs, times);
    return { name, ...verdict, aliveAt: isoTime(aliveMs), antennas: judgeAntennas(evidence, verdict, times) };
  });
}
