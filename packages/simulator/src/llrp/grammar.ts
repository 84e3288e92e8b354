/**
 * What a client may say to the simulated reader, from the LLRP 1.0.1 standard and Impinj's extensions.
 *
 * This shares no code and no constant with the client in packages/llrp, so that one's mistake is not the other's.
 * It is strict where real readers are: a wrong length, order or nesting is refused.
 */

/** A message's or parameter's number, its fields with their widths in bytes, and what it holds, in order. */
type Rule = [id: number | string, fields: string, children?: string];

/** A width of `2*` is a counted list. After a child, `?` means optional, `*` any number and `+` at least one. */
const MESSAGES: Record<string, Rule> = {
  GET_READER_CAPABILITIES: [1, 'requested:1'],
  GET_READER_CONFIG: [2, 'antenna:2 requested:1 gpi:2 gpo:2'],
  SET_READER_CONFIG: [3, 'reset:1', 'ReaderEventNotificationSpec? KeepaliveSpec? ImpinjLinkMonitorConfiguration?'],
  CLOSE_CONNECTION: [14, ''],
  ADD_ROSPEC: [20, '', 'ROSpec'],
  DELETE_ROSPEC: [21, 'id:4'],
  ENABLE_ROSPEC: [24, 'id:4'],
  DELETE_ACCESSSPEC: [41, 'id:4'],
  ENABLE_EVENTS_AND_REPORTS: [64, ''],
  KEEPALIVE_ACK: [72, ''],
  CUSTOM_MESSAGE: [1023, 'vendor:4 subtype:1 reserved:4'],
};

const PARAMETERS: Record<string, Rule> = {
  ROSpec: [177, 'id:4 priority:1 state:1', 'ROBoundarySpec AISpec ROReportSpec?'],
  ROBoundarySpec: [178, '', 'ROSpecStartTrigger ROSpecStopTrigger'],
  ROSpecStartTrigger: [179, 'type:1'],
  ROSpecStopTrigger: [182, 'type:1 durationMs:4'],
  AISpec: [183, 'antennas:2*', 'AISpecStopTrigger InventoryParameterSpec'],
  AISpecStopTrigger: [184, 'type:1 durationMs:4'],
  InventoryParameterSpec: [186, 'id:2 protocol:1', 'AntennaConfiguration*'],
  KeepaliveSpec: [220, 'type:1 periodMs:4'],
  AntennaConfiguration: [222, 'antenna:2', 'RFTransmitter? C1G2InventoryCommand?'],
  RFTransmitter: [224, 'hopTable:2 channel:2 power:2'],
  ROReportSpec: [237, 'trigger:1 n:2', 'TagReportContentSelector ImpinjTagReportContentSelector?'],
  TagReportContentSelector: [238, 'flags:2'],
  ReaderEventNotificationSpec: [244, '', 'EventNotificationState+'],
  EventNotificationState: [245, 'event:2 flags:1'],
  C1G2InventoryCommand: [
    330,
    'flags:1',
    'C1G2SingulationControl? ImpinjInventorySearchMode? ImpinjFixedFrequencyList?',
  ],
  C1G2SingulationControl: [336, 'flags:1 population:2 transitMs:4'],
  ImpinjInventorySearchMode: ['25882/23', 'mode:2'],
  ImpinjFixedFrequencyList: ['25882/26', 'mode:2 reserved:2 channels:2*'],
  ImpinjLinkMonitorConfiguration: ['25882/38', 'mode:2 threshold:2'],
  ImpinjTagReportContentSelector: ['25882/50', '', 'ImpinjEnableRFPhaseAngle? ImpinjEnablePeakRSSI?'],
  ImpinjEnableRFPhaseAngle: ['25882/52', 'mode:2'],
  ImpinjEnablePeakRSSI: ['25882/53', 'mode:2'],
};

export interface Element {
  name: string;
  fields: Record<string, number>;
  /** The counted list, if it has one. */
  list: number[];
  children: Element[];
}

/** A request that the reader turns down, with its LLRP status code. */
export class Objection extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

function nameIn(rules: Record<string, Rule>, id: number | string): string | undefined {
  return Object.keys(rules).find((name) => rules[name][0] === id);
}

function checkChildren(name: string, expected: string, children: Element[]): void {
  const pattern = expected.replace(/(\w+)([?*+]?) ?/g, '($1,)$2');
  const found = children.map((child) => `${child.name},`).join('');
  if (!new RegExp(`^${pattern}$`).test(found)) throw new Objection(102, `${name} holds ${found} and not ${expected}`);
}

function parse(name: string, [, layout, expected = '']: Rule, bytes: Buffer): Element {
  const element: Element = { name, fields: {}, list: [], children: [] };
  let at = 0;
  function take(width: number): number {
    if (at + width > bytes.length) throw new Objection(101, `${name} is cut short`);
    at += width;
    return bytes.readUIntBE(at - width, width);
  }
  for (const [, field, width, counted] of layout.matchAll(/(\w+):(\d)(\*?)/g)) {
    if (counted) element.list = Array.from({ length: take(2) }, () => take(Number(width)));
    else element.fields[field] = take(Number(width));
  }
  while (at < bytes.length) {
    const start = at;
    const [type, length] = [take(2), take(2)];
    const child = nameIn(PARAMETERS, type === 1023 ? `${take(4)}/${take(4)}` : type);
    if (!child) throw new Objection(107, `${name} holds the unknown parameter ${type}`);
    if (start + length < at || start + length > bytes.length) throw new Objection(100, `${child} has a wrong length`);
    element.children.push(parse(child, PARAMETERS[child], bytes.subarray(at, start + length)));
    at = start + length;
  }
  checkChildren(name, expected, element.children);
  return element;
}

export function parseRequest(type: number, body: Buffer): Element {
  const name = nameIn(MESSAGES, type);
  if (!name) throw new Objection(109, `message ${type} is not supported`);
  return parse(name, MESSAGES[name], body);
}

/** Every element inside this one, at any depth, whose name starts so. */
export function inside({ children }: Element, name: string): Element[] {
  return children.flatMap((child) => [...(child.name.startsWith(name) ? [child] : []), ...inside(child, name)]);
}
