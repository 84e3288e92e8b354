import { all, first, type Parameter } from '../wire/cursor';
import { PARAMETER } from '../wire/numbers';

export interface Transmitter {
  hopTableId: number;
  /** Only for a reader that does not hop. */
  channelIndex: number;
  powerIndex: number;
}

/** How the reader was set before tagrange came. */
export interface Config {
  /** The ports without an antenna. */
  unplugged: number[];
  /** By port. */
  transmitters: Map<number, Transmitter>;
  /** Whether it reports nothing until it is told to. */
  holdsReports: boolean;
}

export function decodeConfig(parameters: Parameter[]): Config {
  const unplugged = all(parameters, PARAMETER.antennaProperties).flatMap((body) =>
    body.flag() ? [] : body.unsigned(2),
  );
  const transmitters = new Map<number, Transmitter>();
  for (const antenna of all(parameters, PARAMETER.antennaConfiguration)) {
    const port = antenna.unsigned(2);
    const body = first(antenna.parameters(), PARAMETER.transmitter);
    if (body)
      transmitters.set(port, {
        hopTableId: body.unsigned(2),
        channelIndex: body.unsigned(2),
        powerIndex: body.unsigned(2),
      });
  }
  return { unplugged, transmitters, holdsReports: first(parameters, PARAMETER.eventsAndReports)?.flag() ?? false };
}
