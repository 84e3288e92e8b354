import { all, type Cursor, first, MalformedError, type Parameter } from '../wire/cursor';
import { IMPINJ_VENDOR, PARAMETER } from '../wire/numbers';

export interface Capabilities {
  ports: number;
  isImpinj: boolean;
  firmware: string;
  powerLevels: { index: number; powerDbm: number }[];
  hops: boolean;
  /** The hop tables, or else the one table of fixed frequencies. A channel index counts from 1. */
  tables: { id: number; channelsMhz: number[] }[];
}

function channelsMhz(body: Cursor): number[] {
  return Array.from({ length: body.unsigned(2) }, () => body.unsigned(4) / 1000);
}

export function decodeCapabilities(parameters: Parameter[]): Capabilities {
  const general = first(parameters, PARAMETER.generalCapabilities);
  if (!general) throw new MalformedError('it lacks the general capabilities');
  const ports = general.unsigned(2);
  const isImpinj = general.skip(2).unsigned(4) === IMPINJ_VENDOR;
  const firmware = general.skip(4).text();

  const regulatory = first(parameters, PARAMETER.regulatoryCapabilities)?.skip(4).parameters();
  const band = first(regulatory, PARAMETER.uhfBandCapabilities)?.parameters();
  const powerLevels = all(band, PARAMETER.powerLevel).map((level) => ({
    index: level.unsigned(2),
    powerDbm: level.signed(2) / 100,
  }));
  const frequencies = first(band, PARAMETER.frequencyInformation);
  const hops = frequencies?.flag() ?? false;
  const tables = all(frequencies?.parameters(), hops ? PARAMETER.hopTable : PARAMETER.fixedFrequencyTable).map(
    (table) =>
      hops
        ? { id: table.unsigned(1), channelsMhz: channelsMhz(table.skip(1)) }
        : { id: 0, channelsMhz: channelsMhz(table) },
  );
  return { ports, isImpinj, firmware, powerLevels, hops, tables };
}
