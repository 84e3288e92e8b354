import { type Capabilities, decodeCapabilities } from '../messages/capabilities';
import { decodeConfig, type Transmitter } from '../messages/config';
import {
  askForEvents,
  DELETE_ACCESS_SPECS,
  DELETE_RO_SPECS,
  ENABLE_IMPINJ,
  GET_CAPABILITIES,
  GET_CONFIG,
  MONITOR_LINK,
  RELEASE_REPORTS,
} from '../messages/requests';
import { ALL_PORTS, addRoSpec, type Plan } from '../messages/ro-spec';
import type { Parameter } from '../wire/cursor';
import type { Message } from '../wire/frames';
import type { Exchange } from './exchange';
import { ownTransmitter, plansFor } from './plan';
import { Fault, type Notice, type Target } from './target';

/** A reader that has taken its ROSpec. */
export interface SetUp {
  summary: string;
  unplugged: number[];
  /** What a channel index means at an antenna, for as long as this connection lasts. */
  tableMhzAt(port: number): number[];
  powerDbmAt(port: number): number | undefined;
  /** Why its reads will be of little use. */
  notices: Notice[];
  expectsPhase: boolean;
}

function refused(what: string, refusal: string): Fault {
  return new Fault(`The reader refused to ${what} (${refusal}). Check its region and firmware on its own web page.`);
}

/** `what` completes "The reader refused to …". */
export async function demand(exchange: Exchange, request: Message, what: string): Promise<Parameter[]> {
  const { refusal, parameters } = await exchange.ask(request);
  if (refusal) throw refused(what, refusal);
  return parameters;
}

/** The first plan that the reader takes, and its reason against the one before. */
async function offer(exchange: Exchange, plans: Plan[]): Promise<{ plan: Plan; objection?: string }> {
  let objection: string | undefined;
  for (const plan of plans) {
    const { refusal } = await exchange.ask(addRoSpec(plan));
    if (!refusal) return { plan, objection };
    objection = refusal;
  }
  throw refused('take the settings for reading', objection ?? '');
}

function noticesOf({ isImpinj, hops }: Capabilities, plan: Plan, objection: string | undefined): Notice[] {
  if (!plan.phase) {
    const cause = isImpinj
      ? `The reader refused to report phase (${objection}). Update its firmware.`
      : 'Over LLRP, only Impinj readers give tagrange their phase. A Zebra reader can send it through its IoT Connector.';
    return [
      { kind: 'no-phase', message: `Its reads are stored, but have no phase, and so give no distance. ${cause}` },
    ];
  }
  if (hops || plan.channelIndexes) return [];
  const cause = objection ? `It refused a list of channels (${objection}).` : 'Its region has no other.';
  return [{ kind: 'one-channel', message: `The reader stays on one channel, and a distance needs several. ${cause}` }];
}

/** Learns what the reader is, clears what an earlier client left, and gives it a ROSpec that is not yet enabled. */
export async function setUp(exchange: Exchange, target: Target, keepaliveMs: number): Promise<SetUp> {
  await exchange.greeting();
  const capabilities = decodeCapabilities(await demand(exchange, GET_CAPABILITIES, 'describe itself'));
  const config = decodeConfig(await demand(exchange, GET_CONFIG, 'tell its settings'));
  const { isImpinj, firmware, hops, tables } = capabilities;
  const extensions = isImpinj ? await exchange.ask(ENABLE_IMPINJ) : undefined;
  const hasExtensions = extensions !== undefined && !extensions.refusal;
  const plans = plansFor(target, capabilities, config, hasExtensions);

  // Some readers call it an error to delete when there is nothing. If a ROSpec does remain, adding ours fails.
  await exchange.ask(DELETE_RO_SPECS);
  // A forgotten AccessSpec would write to, lock or kill each tag that our ROSpec finds.
  await demand(exchange, DELETE_ACCESS_SPECS, "forget another program's commands to tags");
  if (config.holdsReports) exchange.tell(RELEASE_REPORTS);
  await demand(exchange, askForEvents(keepaliveMs), 'send keepalives');
  if (hasExtensions) await exchange.ask(MONITOR_LINK);
  const { plan, objection } = await offer(exchange, plans);

  function transmitterAt(port: number): Transmitter {
    const planned = plan.antennas.find((antenna) => antenna.port === port || antenna.port === ALL_PORTS);
    return planned?.transmitter ?? ownTransmitter(port, capabilities, config);
  }
  function tableMhzAt(port: number): number[] {
    const { hopTableId } = transmitterAt(port);
    return (tables.length === 1 ? tables[0] : tables.find(({ id }) => id === hopTableId))?.channelsMhz ?? [];
  }
  const powersDbm = new Map(capabilities.powerLevels.map(({ index, powerDbm }) => [index, powerDbm]));
  const channels = `${tableMhzAt(1).length} ${hops ? 'channels in its hop table' : 'fixed channels'}`;
  return {
    summary: `firmware ${firmware}, ${capabilities.ports} antenna ports, ${channels}`,
    unplugged: config.unplugged,
    tableMhzAt,
    powerDbmAt: (port) => powersDbm.get(transmitterAt(port).powerIndex),
    notices: noticesOf(capabilities, plan, objection ?? extensions?.refusal),
    expectsPhase: plan.phase,
  };
}
