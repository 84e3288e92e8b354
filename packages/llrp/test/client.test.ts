import type { Read } from '@tagrange/contract';
import { CHANNEL_PLANS_MHZ, simulateSite } from '@tagrange/simulator';
import { expect, test } from 'vitest';
import { startProxy } from '../../../test/support/proxy';
import { until } from '../../../test/support/until';
import { EPC, listenTo, scriptedReader, simulatedReader, site } from './support';

const GREETING = Buffer.from('043f000000200000000000f600160080000c0005ac35bd20d1da010000060000', 'hex');
const etsi = simulateSite({ seed: 1, channelsMhz: CHANNEL_PLANS_MHZ.etsi });

const distinct = <Key extends keyof Read>(reads: Read[], key: Key) =>
  [...new Set(reads.map((read) => read[key]))].sort();

/** Each read must be the one that the room made, without having crossed the wire. */
function expectTrue(reads: Read[]) {
  for (const { powerDbm, phaseRad, ...read } of reads) {
    const startUs = read.timeUs - (read.timeUs % 200_000);
    const made = site.scan({ epc: read.epc, antenna: read.antenna, positionM: [3, 1], startUs, durationS: 0.2 });
    const truth = made.find(({ timeUs }) => timeUs === read.timeUs);
    expect({ ...read, phaseRad: expect.closeTo(phaseRad, 9) }).toEqual(truth);
    expect(powerDbm).toBe(30);
  }
}

test('every read arrives as the room made it, on every channel and antenna, whatever the length of its EPC', async () => {
  const reader = await simulatedReader();
  reader.place('ABC', [3, 1]);
  const heard = listenTo(reader);
  await until('a sweep', () => distinct(heard.reads, 'frequencyMhz').length === 50);
  await heard.stop();
  expect([distinct(heard.reads, 'epc'), distinct(heard.reads, 'antenna')]).toEqual([
    [EPC, 'ABC'],
    [1, 3],
  ]);
  expectTrue(heard.reads.slice(0, 1000));
  expect([heard.faults, heard.notices.size, heard.losses]).toEqual([[], 0, 0]);
  expect(reader.hasRoSpec()).toBe(false);
});

test('after a restart the reader is set up again, and its new hop table is used', async () => {
  const reader = await simulatedReader();
  const heard = listenTo(reader);
  await until('reads', () => heard.reads.length > 0);
  reader.reboot();
  await until('the second connection', () => heard.summaries.length === 2);
  heard.reads.length = 0;
  await until('more reads', () => heard.reads.length > 200);
  expectTrue(heard.reads.slice(0, 200));
  expect(heard.faults).toHaveLength(1);
});

test('only the chosen ports are used, each at its own power', async () => {
  const reader = await simulatedReader();
  const one = listenTo(reader, { ports: [3], powerDbm: 20.1 });
  await until('reads', () => one.reads.length > 50);
  await one.stop();
  expect([distinct(one.reads, 'antenna'), distinct(one.reads, 'powerDbm')]).toEqual([[3], [20]]);

  const both = listenTo(reader, { antennas: [{ port: 3, powerDbm: 20 }] });
  await until('reads', () => both.reads.length > 400);
  const meanDbm = (port: number) => {
    const reads = both.reads.filter(({ antenna }) => antenna === port);
    return reads.reduce((sum, { rssiDbm }) => sum + rssiDbm, 0) / reads.length;
  };
  expect(meanDbm(1) - meanDbm(3)).toBeGreaterThan(5);
});

test.each([
  [{ powerDbm: 33 }, [], /powerDbm is 33, but the reader transmits from 10 to 30 dBm/],
  [{ powerDbm: 5 }, [], /powerDbm is 5,/],
  [{ ports: [1, 7] }, [], /no antenna port 7; its ports are 1 to 4/],
  [{}, ['AISpec'], /refused to take the settings for reading \(AISpec is not supported; LLRP status 111\)/],
  [{}, ['KeepaliveSpec'], /refused to send keepalives/],
])('a setting that the reader cannot take is named: %j %j', async (target, refuses, sentence) => {
  const heard = listenTo(await simulatedReader({ refuses }), target);
  expect(await until('a fault', () => heard.faults[0])).toMatch(sentence);
  expect(heard.reads).toEqual([]);
});

test.each([
  [{ isImpinj: false }, /only Impinj readers/],
  [{ refuses: ['ImpinjEnableRFPhaseAngle'] }, /refused to report phase \(ImpinjEnableRFPhaseAngle is not supported/],
  [{ refuses: ['Impinj'] }, /refused to report phase/],
])('without phase, a still tag is still read again and again: %j', async (options, sentence) => {
  const heard = listenTo(await simulatedReader(options));
  await until('reads on many channels', () => distinct(heard.reads, 'frequencyMhz').length > 10);
  expect(distinct(heard.reads, 'phaseRad')).toEqual([null]);
  expect(heard.reads[0].rssiDbm).toBeLessThan(-20);
  expect([...heard.notices]).toEqual([['no-phase', expect.stringMatching(sentence)]]);
});

test('a reader that does not hop is given all its channels, or else is said to stay on one', async () => {
  const listed = listenTo(await simulatedReader({ site: etsi, hops: false }));
  const stuck = listenTo(await simulatedReader({ site: etsi, hops: false, refuses: ['ImpinjFixedFrequencyList'] }));
  await until('reads', () => listed.reads.length > 100 && stuck.reads.length > 30);
  expect([distinct(listed.reads, 'frequencyMhz'), listed.notices.size]).toEqual([CHANNEL_PLANS_MHZ.etsi, 0]);
  expect([distinct(stuck.reads, 'frequencyMhz'), [...stuck.notices.keys()]]).toEqual([[865.7], ['one-channel']]);
});

test("a reader without a clock has its times put on this machine's", async () => {
  const startMs = Date.now();
  const heard = listenTo(await simulatedReader({ hasClock: false, speed: 1 }));
  const { timeUs } = await until('a read', () => heard.reads[0]);
  expect(timeUs / 1000).toBeGreaterThan(startMs - 1000);
  expect(timeUs / 1000).toBeLessThan(Date.now() + 10_000);
});

test('a busy reader is said to be so, its client is undisturbed, and it is taken once free', async () => {
  const reader = await simulatedReader();
  const first = listenTo(reader);
  await until('the first to read', () => first.reads.length > 0);
  const second = listenTo(reader);
  await until('two attempts', () => second.faults.length > 1);
  expect([second.faults[0], first.faults]).toEqual([expect.stringMatching(/busy with another program/), []]);
  await first.stop();
  await until('the second to read', () => second.reads.length > 0);
});

test('unplugged antennas are known at the start, and as they change', async () => {
  const reader = await simulatedReader();
  const heard = listenTo(reader);
  await until('the set-up', () => heard.summaries[0]);
  expect([...heard.unplugged]).toEqual([2, 4]);
  reader.unplug(3);
  await until('the event', () => heard.unplugged.has(3));
  reader.plug(3);
  await until('the next event', () => !heard.unplugged.has(3));
});

test('keepalives hold an empty room open, a cut cable is noticed, and the ROSpec left behind is replaced', async () => {
  const reader = await simulatedReader();
  reader.remove(EPC);
  const cable = await startProxy(reader.port);
  const heard = listenTo({ port: Number(new URL(cable.url).port) }, {}, 200);
  await until('keepalives', () => heard.keepalives > 5);
  expect(heard.faults).toEqual([]);
  cable.cut();
  expect(await until('a fault', () => heard.faults[0])).toMatch(/has not answered for 0.6 s/);
  expect(reader.hasRoSpec()).toBe(true);
  cable.mend();
  reader.place(EPC, [3, 1]);
  await until('reads', () => heard.reads.length > 0);
  await heard.stop();
  cable.stop();
});

test.each([
  ['another protocol', Buffer.from('SSH-2.0-Example\r\n'), /is not LLRP/],
  ['a huge length', Buffer.from('043fffffffff00000000', 'hex'), /claims 4294967295 bytes/],
  ['no greeting', Buffer.alloc(0), /has not answered/],
  ['a greeting and no answers', GREETING, /has not answered/],
])('%s gets a sentence', async (_what, bytes, sentence) => {
  const heard = listenTo(await scriptedReader((socket) => socket.resume().write(bytes)), {}, 100);
  expect(await until('a fault', () => heard.faults[0])).toMatch(sentence);
});

test('a reader that has gone is looked for until it is back', async () => {
  const reader = await simulatedReader();
  const heard = listenTo(reader);
  await until('the set-up', () => heard.summaries[0]);
  await reader.stop();
  await until('a refusal', () => heard.faults.at(-1)?.startsWith('Nothing listens at 127.0.0.1'));
  await simulatedReader({ port: reader.port });
  await until('the second connection', () => heard.summaries.length === 2);
});
