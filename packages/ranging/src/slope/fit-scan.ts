/** Everything that a scan says about its distance, before any calibration curve is consulted. */
import type { Mixture } from '../signal';
import { mean, sum } from '../statistics';
import type { CleanScan } from './clean';
import { fitDirectPath } from './direct-path';
import type { EchoProcess } from './echo-process';
import { type Sign, type SiteEchoes, TYPICAL_ECHOES } from './echoes';
import { fitSlope } from './fit-slope';
import { learnEchoes } from './learn-echoes';

/** The three models of a scan: phase alone, phase with log amplitude, and the one-way response. */
export const VIEWS = ['phase', 'echo', 'direct'] as const;
export type View = (typeof VIEWS)[number];

/** How an antenna's scans are to be read. */
export interface Radio {
  sign: Sign;
  centreMhz: number;
  phaseOnly: SiteEchoes;
  /** Null if the calibration had no RSSI. */
  joint: SiteEchoes | null;
  /** How often a channel's phase is half a turn off. Absent if it was not learned. */
  flipChance?: number;
}

export interface ScanFit {
  views: Partial<Record<View, Mixture>>;
  /** The joint fit's likelihood if there is one, else the phase-only fit's. */
  main: Mixture;
  process: EchoProcess;
  echoes: SiteEchoes;
  moduloHalfTurn: boolean;
}

/** With fewer, too many unwrappings stay alive for the direct-path model to try. */
const MIN_DIRECT_CHANNELS = 20;

function hasAmplitude(scan: CleanScan): boolean {
  return scan.channels.filter((channel) => channel.logAmplitude !== null).length > scan.channels.length / 2;
}

/** For a channel with one read, which nothing can outvote. */
function flipChanceOf({ channels }: CleanScan): number {
  const flipped = sum(channels.map((channel) => channel.flipped));
  const ofRead = flipped / (2 * flipped + sum(channels.map(({ lead }) => lead)) + 1);
  return Math.max(ofRead, Math.min(...channels.map(({ flipChance }) => flipChance)));
}

export function typicalRadio(sign: Sign): Radio {
  return { sign, centreMhz: 0, phaseOnly: TYPICAL_ECHOES, joint: TYPICAL_ECHOES };
}

export function learnRadio(scans: readonly CleanScan[], knownSign?: Sign): Radio {
  const sign = knownSign ?? (scans.filter((scan) => scan.sign < 0).length > scans.length / 2 ? -1 : 1);
  const lowestMhz = Math.min(...scans.map(({ channels }) => channels[0].frequencyMhz));
  const highestMhz = Math.max(...scans.map(({ channels }) => channels[channels.length - 1].frequencyMhz));
  const centreMhz = (lowestMhz + highestMhz) / 2;
  const heard = scans.filter(hasAmplitude);
  return {
    sign,
    centreMhz,
    flipChance: mean(scans.map(flipChanceOf)),
    phaseOnly: learnEchoes(scans, { sign, centreMhz, useAmplitude: false }),
    joint: heard.length > scans.length / 2 ? learnEchoes(heard, { sign, centreMhz, useAmplitude: true }) : null,
  };
}

/** Without `withPhaseView`, that view is fitted only where it is the only one. */
export function fitScan(scan: CleanScan, radio: Radio, withPhaseView: boolean = true): ScanFit {
  const { channels, moduloHalfTurn } = scan;
  if (!radio.joint || !hasAmplitude(scan)) {
    const { mixture, process } = fitSlope(channels, radio.phaseOnly, radio.sign, false);
    return { views: { phase: mixture }, main: mixture, process, echoes: radio.phaseOnly, moduloHalfTurn };
  }
  const joint = fitSlope(channels, radio.joint, radio.sign, true);
  const views: ScanFit['views'] = { echo: joint.mixture };
  if (withPhaseView) views.phase = fitSlope(channels, radio.phaseOnly, radio.sign, false).mixture;
  if (channels.length >= MIN_DIRECT_CHANNELS && channels.every((channel) => channel.logAmplitude !== null)) {
    views.direct = fitDirectPath(joint);
  }
  return { views, main: joint.mixture, process: joint.process, echoes: radio.joint, moduloHalfTurn };
}
