import { formatTime, UsageError, UserError } from '@tagrange/contract';
import { type HopBand, type ScanRead, workOutHopTable } from '@tagrange/ranging';
import type { Settings } from '@tagrange/settings';
import type { Site } from '@tagrange/site';
import { ALL_TIME, type Span } from '@tagrange/store';
import { askSite, settingsOf } from '../open-site';
import { print } from '../output';
import type { RecordingFlags } from '../recordings/flags';
import { recordingOptions } from '../recordings/options';
import { periodOf, type TimeFlags } from '../time-flags';
import { hopTableView, type Outcome } from '../views/hop-table';
import { remark } from '../views/words';
import { parseBandMhz } from './band';
import { loggedScans } from './logs';

interface HopTableFlags extends RecordingFlags, TimeFlags {
  band: string;
  phase?: 'falls' | 'rises';
  mend?: boolean;
}

const LISTED = 5;

function bandOf({ band, phase }: HopTableFlags, { readers }: Settings, reader: string): HopBand {
  const listedSign = readers.find(({ name }) => name === reader)?.slopeSign;
  return { channelsMhz: parseBandMhz(band), slopeSign: phase ? (phase === 'rises' ? 1 : -1) : (listedSign ?? -1) };
}

function workOut<Scan extends { reads: ScanRead[] }>(
  scans: Scan[],
  band: HopBand,
  nameOf: (scan: Scan) => string,
): Omit<Outcome, 'reader'> {
  const found = workOutHopTable(scans, band);
  if (!('refusal' in found))
    return { hopTableMhz: found.hopTableMhz, scans: found.scans.length, slopeSign: band.slopeSign };
  const names = [...new Set(found.scans.map(nameOf))];
  const odd =
    names.length > 0
      ? ` These stand apart: ${names.slice(0, LISTED).join(', ')}${names.length > LISTED ? ' and more' : ''}.`
      : '';
  throw new UserError(`The hop table cannot be worked out. ${found.refusal}${odd}`);
}

async function fromFiles(paths: string[], flags: HopTableFlags, span: Span): Promise<Outcome> {
  const settings = await settingsOf(flags);
  const options = {
    ...recordingOptions(flags, settings),
    span,
    limits: settings.scans,
    channelsMhz: parseBandMhz(flags.band),
  };
  const scans = await loggedScans(paths, options);
  const reader = scans[0]?.reader ?? 'default';
  return { reader, ...workOut(scans, bandOf(flags, settings, reader), ({ path }) => path) };
}

async function onlyReader(site: Site, { reader }: HopTableFlags): Promise<string> {
  const names = (await site.health.status()).readers.filter(({ reads }) => reads > 0).map(({ name }) => name);
  if (names.length === 0) throw new UsageError('No reads are stored. Name some files of reads.');
  if (reader === undefined ? names.length === 1 : names.includes(reader)) return reader ?? names[0];
  throw new UsageError(`Give --reader the name of a reader that has stored reads: ${names.slice(0, 20).join(', ')}.`);
}

async function fromStore(site: Site, flags: HopTableFlags, span: Span): Promise<Outcome> {
  const { hopTableMhz } = recordingOptions(flags, site.settings);
  const reader = await onlyReader(site, flags);
  if (hopTableMhz) return { reader, hopTableMhz: [...hopTableMhz] };
  const scans = await site.reads.newestScans({ reader, span });
  const band = bandOf(flags, site.settings, reader);
  try {
    return { reader, ...workOut(scans, band, ({ startUs }) => formatTime(startUs)) };
  } catch (error) {
    const listedMhz = site.settings.readers.find(({ name }) => name === reader)?.hopTableMhz;
    if (!(error instanceof UserError && flags.mend && listedMhz)) throw error;
    remark(`${error.message} So the reader's hopTableMhz is tried instead.`);
    return { reader, hopTableMhz: listedMhz };
  }
}

async function mend(site: Site, found: Outcome, span: Span): Promise<Outcome> {
  const { mended, leftAlone } = await site.reads.mendFrequencies({
    reader: found.reader,
    hopTableMhz: found.hopTableMhz,
    span,
  });
  if (leftAlone.some(({ fromUs, toUs }) => fromUs === span.fromUs && toUs === span.toUs)) {
    throw new UserError(`Nothing was mended: the stored reads of ${found.reader} do not follow this table.`);
  }
  const time = (timeUs: number): string | null => (Math.abs(timeUs) === ALL_TIME.toUs ? null : formatTime(timeUs));
  return {
    ...found,
    mended,
    leftAlone: leftAlone.map(({ fromUs, toUs }) => ({ since: time(fromUs), until: time(toUs) })),
  };
}

export async function runHopTable(paths: string[], flags: HopTableFlags): Promise<void> {
  if (paths.length === 0 && flags.hopTable !== undefined && !flags.mend)
    throw new UsageError('Without files, --hop-table needs --mend.');
  const { sinceUs = ALL_TIME.fromUs, untilUs = ALL_TIME.toUs } = await periodOf(flags);
  const span = { fromUs: sinceUs, toUs: untilUs };
  const logged = paths.length > 0 ? await fromFiles(paths, flags, span) : undefined;
  const outcome =
    logged && !flags.mend
      ? logged
      : await askSite(flags, async (site) => {
          const found = logged ?? (await fromStore(site, flags, span));
          return flags.mend ? mend(site, found, span) : found;
        });
  const { hopTableMhz, mended, leftAlone } = outcome;
  print(flags, { hopTableMhz, mended, leftAlone }, () => hopTableView(outcome));
}
