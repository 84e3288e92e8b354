/** What a scan says about where its tag is, for a room's model. It takes what it can from a scan that gives no distance. */
import type { LinkSignal } from '@tagrange/contract';
import { Axis } from '../half-turns';
import { mendStraddlers } from '../hops/straddlers';
import { channelKey, hasPhase, type ScanRead } from '../scan';
import { collapse } from '../signal';
import { groupBy, mean, round } from '../statistics';
import { usualPowerDbm } from '../vetting/power';
import { vet } from '../vetting/vet';
import { cleanScan } from './clean';
import type { Sign } from './echoes';
import { fitScan, learnRadio, type Radio, type ScanFit, typicalRadio } from './fit-scan';
import { countChannels, isRefusal, screen } from './screen';

/** On fewer, the slope has too many aliases for one normal to stand for it. */
const MIN_CHANNELS = 8;
/** The log Bayes factor of a smooth phase against noise, below which the slope is dropped. */
const MIN_EVIDENCE = 0;
const CONSTANT_COHERENCE = 0.99999;
/** Reads that name no channel are grouped by time, in about a dwell's length. */
const LOOK_US = 400_000;

function levelOf(reads: readonly ScanRead[]): Omit<LinkSignal, 'slope'> {
  const looks = groupBy(
    reads.filter(({ rssiDbm }) => rssiDbm !== null),
    ({ frequencyMhz, timeUs }) => (frequencyMhz === null ? Math.floor(timeUs / LOOK_US) : channelKey(frequencyMhz)),
  ).map((look) => mean(look.map(({ rssiDbm }) => Number(rssiDbm))));
  return { levelDb: looks.length > 0 ? round(mean(looks), 2) : null, looks: looks.length };
}

/** The direct-path model sees through late echoes best, where there are channels enough for it. */
function slopeOf({ main, views }: ScanFit, sign: Sign): LinkSignal['slope'] {
  const { slopeM, slopeVariance } = collapse(views.direct ?? main);
  return { sign, distanceM: round(slopeM, 3), sdM: round(Math.sqrt(slopeVariance), 3) };
}

function fitSlopeOf(all: readonly ScanRead[], radio: Radio | undefined): LinkSignal['slope'] {
  const reads = mendStraddlers(all.filter(hasPhase));
  if (countChannels(reads) < MIN_CHANNELS) return null;
  if (Axis.of(reads.map(({ phaseRad }) => phaseRad)).coherence > CONSTANT_COHERENCE) return null;
  const scan = cleanScan(reads);
  if (scan.evidence < MIN_EVIDENCE) return null;
  const used = radio ?? typicalRadio(scan.sign);
  return slopeOf(fitScan(scan, used, false), used.sign);
}

/** `radio` is the antenna's, if it is known. Pass the scan's `fit` under that radio to save fitting it again. */
export function linkSignal(reads: readonly ScanRead[], radio?: Radio, fit?: ScanFit): LinkSignal {
  const isFitted = radio && fit && fit.process.channels.length >= MIN_CHANNELS;
  return { slope: isFitted ? slopeOf(fit, radio.sign) : fitSlopeOf(reads, radio), ...levelOf(reads) };
}

/** How an antenna's scans are to be read. A calibration's model is one. */
export interface Reception {
  radio: Radio;
  /** The transmit power that levels are brought to, if the reads state any. */
  powerDbm?: number;
}

/** From some of an antenna's scans, whose distances it does not need. Null if none has usable phase. */
export function learnReception(scans: readonly (readonly ScanRead[])[], slopeSign?: Sign): Reception | null {
  const powerDbm = usualPowerDbm(scans.flat());
  const usable = scans
    .map((reads) => screen(vet(reads, powerDbm).reads))
    .flatMap((clean) => (isRefusal(clean) ? [] : clean));
  return usable.length > 0 ? { radio: learnRadio(usable, slopeSign), powerDbm } : null;
}

/** The signal that `rangeScan` would give under a calibration with this reception. Null if the tag was moving. */
export function signalOf(all: readonly ScanRead[], reception: Reception | null): LinkSignal | null {
  const { reads } = vet(all, reception?.powerDbm);
  const clean = screen(reads);
  if (isRefusal(clean)) return clean.status === 'moving' ? null : linkSignal(reads, reception?.radio);
  const radio = reception?.radio ?? typicalRadio(clean.sign);
  return linkSignal(reads, radio, fitScan(clean, radio, false));
}
