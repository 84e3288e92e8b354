import type { AntennaHealth, Status } from '@tagrange/contract';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { App } from '../app';
import type { ApiParts } from '../parts';

type Measure<From> = [name: string, help: string, value: (from: From) => number | null];

function seconds(time: string | null | undefined): number | null {
  return time ? Date.parse(time) / 1000 : null;
}

/** Equipment of which no live read is expected is neither up nor down. */
function upness({ state }: { state: string }): number | null {
  return state === 'idle' ? null : Number(state === 'up');
}

const SITE_MEASURES: Measure<Status>[] = [
  ['reads_stored', 'Reads in the database', (status) => status.reads],
  ['scans_stored', 'Scans in the database', (status) => status.scans],
  ['tags', 'Tags in the database', (status) => status.tags],
  ['rejected_total', 'Messages and rows that were rejected', (status) => status.rejected],
  ['lost_reads_total', 'Reads that readers said they dropped', (status) => status.lostReads],
  ['calibrated_antennas', 'Antennas with a calibration in force', (status) => status.calibratedAntennas],
  ['pending_fits', 'Pairs of tag and antenna that wait for a newer estimate', (status) => status.pendingFits],
  ['schedulers', 'Scheduler processes that are running', (status) => status.schedulers],
  ['last_refit_timestamp_seconds', 'When the last refit ended', ({ lastRefit }) => seconds(lastRefit?.finishedAt)],
  ['last_refit_failed', '1 if the last refit failed', ({ lastRefit }) => Number(lastRefit?.state === 'failed')],
];

const READER_MEASURES: Measure<Status['readers'][number]>[] = [
  ['reader_reads_per_second', 'A reader’s rate over ten seconds', (reader) => reader.readsPerS],
  ['reader_last_read_timestamp_seconds', 'When a reader’s last read arrived', (reader) => seconds(reader.lastReadAt)],
  ['reader_rejected_total', 'A reader’s rejected messages', (reader) => reader.rejected],
  ['reader_up', '1 if a reader is up, and 0 if it is down', upness],
];

const ANTENNA_MEASURES: Measure<AntennaHealth>[] = [
  ['antenna_up', '1 if an antenna hears tags, and 0 if it is silent or unplugged', upness],
  [
    'antenna_last_read_timestamp_seconds',
    'When an antenna’s last live read arrived',
    ({ lastReadAt }) => seconds(lastReadAt),
  ],
];

/** Built anew for each scrape, because the figures live in the database and are shared by all processes. */
function registryOf(status: Status): Registry {
  const registry = new Registry();
  function add(name: string, help: string, samples: [labels: Record<string, string>, value: number | null][]): void {
    const known = samples.filter(([, value]) => value !== null);
    if (known.length === 0) return;
    const options = { name: `tagrange_${name}`, help, labelNames: Object.keys(known[0][0]), registers: [registry] };
    const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
    for (const [labels, value] of known) metric.inc(labels, value ?? 0);
  }
  for (const [name, help, value] of SITE_MEASURES) add(name, help, [[{}, value(status)]]);
  for (const [name, help, value] of READER_MEASURES) {
    add(
      name,
      help,
      status.readers.map((reader) => [{ reader: reader.name }, value(reader)]),
    );
  }
  const antennas = status.readers.flatMap(({ name, antennas }) =>
    antennas.map((antenna) => ({ ...antenna, reader: name })),
  );
  for (const [name, help, value] of ANTENNA_MEASURES) {
    add(
      name,
      help,
      antennas.map((antenna) => [{ reader: antenna.reader, antenna: String(antenna.port) }, value(antenna)]),
    );
  }
  add(
    'problems',
    'Problems that status shows, by kind',
    status.problems.map(({ kind }) => [{ kind }, 1]),
  );
  return registry;
}

export function addMetrics(app: App, { site }: ApiParts): void {
  const own = new Registry();
  collectDefaultMetrics({ register: own });
  const durations = new Histogram({
    name: 'tagrange_http_request_duration_seconds',
    help: 'Time taken to answer an HTTP request',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.002, 0.01, 0.05, 0.25, 1, 10],
    registers: [own],
  });
  app.addHook('onResponse', async ({ method, routeOptions }, reply) => {
    // The route's pattern, never the path: each new label value costs memory for ever.
    if (routeOptions.url === undefined) return;
    durations.observe({ method, route: routeOptions.url, status: reply.statusCode }, reply.elapsedTime / 1000);
  });
  app.get('/metrics', { schema: { summary: 'Prometheus metrics' } }, async (_request, reply) => {
    const text = await Registry.merge([registryOf(await site.health.status()), own]).metrics();
    return reply.type(own.contentType).send(text);
  });
}
