import { describe, expect, it } from 'vitest';
import { mappingSchema } from '../src';
import { ARRIVAL_US, decode, INDEXED_READ, PLAIN, readFrom, TIME_US, VENDOR_READ, VENDORS } from './support';

const NOTHING = { reads: [], rejected: [], lostReads: 0 };
const { impinj, zebra, sllurp, smartReader, edgex, thingMagic } = VENDORS;

describe('vendor formats', () => {
  it.each(Object.entries(VENDORS))('%s gives the same read', (vendor, message) => {
    expect(decode(message)).toEqual({ ...NOTHING, reads: [readFrom(vendor)] });
  });

  it('takes the reader from the payload before the topic', () => {
    const named = [
      { ...impinj, hostname: 'a' },
      { ...smartReader, readerName: 'b' },
      PLAIN,
      { ...PLAIN, reader: undefined },
    ];
    expect(decode(named).reads.map(({ reader }) => reader)).toEqual(['a', 'b', 'gate', 'dock']);
  });

  it("prefers Impinj's time of the read to the time of the event", () => {
    const tagInventoryEvent = { ...impinj.tagInventoryEvent, lastSeenTime: '2026-03-01T08:00:00.100Z' };
    expect(decode({ ...impinj, tagInventoryEvent }).reads[0].timeUs).toBe(TIME_US - 20_000);
  });

  it("turns Zebra's negative degrees into the same angle", () => {
    expect(decode({ ...zebra, data: { ...zebra.data, phase: -90 } }).reads[0].phaseRad).toBeCloseTo(1.5 * Math.PI, 12);
  });

  it('unwraps the tuples of old sllurp versions', () => {
    const old = { 'EPC-96': '3000fbff', AntennaID: [2], ChannelIndex: [2], PeakRSSI: [-61], ImpinjPhase: 1024 };
    expect(decode({ ...old, LastSeenTimestampUTC: [TIME_US] }).reads).toEqual([INDEXED_READ]);
  });

  it("finds a report inside EdgeX's event and envelope", () => {
    const event = { deviceName: 'r420', readings: [{ resourceName: 'ROAccessReport', objectValue: edgex }] };
    const older = { device: 'r420', readings: [{ name: 'ROAccessReport', value: JSON.stringify(edgex) }] };
    const envelope = { payload: Buffer.from(JSON.stringify({ event })).toString('base64') };
    expect(decode([event, older, envelope]).reads).toEqual(Array(3).fill({ ...INDEXED_READ, reader: 'r420' }));
  });

  it.each([
    '',
    'connected',
    'connection lost',
    [],
    { type: 'heartbeat', component: 'RG', data: { radio_control: {} } },
    { type: 'gpi', component: 'RG', data: { pin: 1 } },
    { eventType: 'inventoryStatus', inventoryStatusEvent: { status: 'running' } },
    { eventType: 'gpiTransition', gpiTransitionEvent: { gpi: 1 } },
    { tag_reads: [{ epc: '*****', isHeartBeat: true }, { isInventoryStatus: true }] },
    { TagReportData: null },
  ])('%j is neither a read nor an error', (message) => {
    expect(decode(message)).toEqual(NOTHING);
  });

  it('reports an overflow as lost reads', () => {
    expect(decode({ eventType: 'overflow', overflowEvent: { eventsPurged: 41 } })).toEqual({
      ...NOTHING,
      lostReads: 41,
    });
  });

  it('keeps reads that lack phase or frequency', () => {
    const { reads } = decode([
      { ...impinj, tagInventoryEvent: { epcHex: '3000FBFF' } },
      { ...zebra, data: { idHex: '3000fbff' } },
      { epc: '3000FBFF', time: PLAIN.time },
    ]);
    expect(reads).toEqual(
      Array(3).fill({ ...VENDOR_READ, antenna: 1, frequencyMhz: null, phaseRad: null, rssiDbm: null }),
    );
  });

  it('never guesses a hop table', () => {
    expect(decode([sllurp, edgex], { settingsOf: undefined }).reads.map((read) => read.frequencyMhz)).toEqual([
      null,
      null,
    ]);
    for (const ChannelIndex of [0, 4, 1.5]) {
      expect(decode({ ...sllurp, ChannelIndex }).rejected[0].reason).toMatch(/not in the hop table/);
    }
  });

  it.each([
    { ...PLAIN, phaseRad: 6.3 },
    { ...PLAIN, phaseRad: -0.1 },
    { ...impinj, tagInventoryEvent: { ...impinj.tagInventoryEvent, phaseAngle: 361 } },
    { ...zebra, data: { ...zebra.data, phase: -181 } },
    { ...sllurp, ImpinjRFPhaseAngle: 4096 },
    { ...thingMagic, phase: 65535 },
  ])('rejects phase that is out of range: %#', (message) => {
    expect(decode(message)).toEqual({
      ...NOTHING,
      rejected: [{ reason: expect.stringMatching(/phase .* outside/), text: JSON.stringify(message) }],
    });
  });

  it('keeps the time of a clock that was never set, and gives arrival to a read without one', () => {
    const untimed = { ...sllurp, LastSeenTimestampUTC: undefined };
    const { reads } = decode([{ ...sllurp, LastSeenTimestampUTC: 946_684_800e6 }, untimed, untimed]);
    expect(reads.map(({ timeUs }) => timeUs)).toEqual([946_684_800e6, ARRIVAL_US, ARRIVAL_US + 1]);
  });
});

describe('a mapping', () => {
  const mapping = mappingSchema.parse({
    reads: 'body.tags',
    epc: 'id',
    antenna: 'rf.port',
    time: { field: 'sentAt', unit: 'ms' },
    frequency: { field: 'rf.carrier', unit: 'Hz' },
    phase: { field: 'rf.angle', unit: 'degrees' },
    rssi: 'level',
  });
  const options = { settingsOf: () => ({ mapping }) };
  const tag = { id: '3000-fbff', level: '-61', rf: { port: 2, carrier: 903.75e6, angle: 90 } };

  it('follows paths into a batch, and takes shared fields from around it', () => {
    const { reads, rejected } = decode(
      { sentAt: TIME_US / 1000, body: { tags: [tag, { ...tag, id: 'zz' }] } },
      options,
    );
    expect(reads).toEqual([VENDOR_READ]);
    expect(rejected).toEqual([{ reason: expect.stringContaining('"zz"'), text: JSON.stringify({ ...tag, id: 'zz' }) }]);
  });

  it('leaves other messages to the built-in formats', () => {
    expect(decode(zebra, options).reads).toEqual([VENDOR_READ]);
  });

  it('demands the unit of phase', () => {
    expect(mappingSchema.safeParse({ epc: 'id', phase: 'angle' }).error?.issues[0].path).toEqual(['phase', 'unit']);
  });
});
