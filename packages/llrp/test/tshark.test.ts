/** Wireshark's dissector, which we did not write, reads what the client really sent. Nothing is captured: it reads a file. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { CHANNEL_PLANS_MHZ, simulateSite } from '@tagrange/simulator';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../test/support/command';
import { findProgram, lacks } from '../../../test/support/needs';
import { until } from '../../../test/support/until';
import { RELEASE_REPORTS } from '../src/messages/requests';
import { encodeFrame, frameSplitter } from '../src/wire/frames';
import { EPC, listenTo, scriptedReader, simulatedReader } from './support';

/** For each message, the lines of its dissection, without their bit patterns. */
function dissect(messages: Buffer[]): string[][] {
  const cwd = scratch();
  writeFileSync(
    join(cwd, 'sent.txt'),
    messages.map((bytes) => `0000 ${bytes.toString('hex').replace(/../g, '$& ')}\n`).join(''),
  );
  const run = (program: string, args: string[]) =>
    execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  run('text2pcap', ['-T', '40000,5084', 'sent.txt', 'sent.pcap']);
  const text = run('tshark', ['-n', '-r', 'sent.pcap', '-V', '-O', 'llrp']);
  expect(text).not.toMatch(/Malformed|Expert Info|Unknown|Incorrect/i);
  const frames = text.split(/^Frame \d+.*$/m).slice(1);
  expect(frames).toHaveLength(messages.length);
  return frames.map((frame) => frame.split('\n').map((line) => line.replace(/^[\s.01]* = /, '').trim()));
}

const typeOf = (lines: string[]) => lines.map((line) => /^Type: (.*) \(/.exec(line)?.[1]).find(Boolean);
const valuesOf = (lines: string[], field: string) =>
  lines.filter((line) => line.startsWith(`${field}: `)).map((line) => line.slice(field.length + 2));

describe.skipIf(lacks('tshark', findProgram('tshark') && findProgram('text2pcap')))("tshark's dissection", () => {
  test('of a whole connection shows what we mean to ask for', async () => {
    const site = simulateSite({ seed: 1, channelsMhz: CHANNEL_PLANS_MHZ.etsi });
    const reader = await simulatedReader({ site, hops: false });
    const heard = listenTo(reader, { ports: [1, 2], powerDbm: 25 }, 500);
    await until('a keepalive', () => heard.keepalives > 0);
    await heard.stop();
    const messages = dissect(reader.received().at(-1));
    const types = messages.map(typeOf);
    expect(types).toContain('Keepalive Ack');
    expect(types.filter((type) => type !== 'Keepalive Ack')).toEqual([
      'Get Reader Capabilities',
      'Get Reader Config',
      'Custom Message',
      'Delete ROSpec',
      'Delete AccessSpec',
      'Set Reader Config',
      'Set Reader Config',
      'Add ROSpec',
      'Enable ROSpec',
      'Delete ROSpec',
      'Close Connection',
    ]);
    const lines = messages.flat();
    const expected = {
      Subtype: ['Enable extensions (21)'],
      'Restore Factory Settings': ['No', 'No'],
      'Event type': ['Reader exception event (4)', 'Antenna event (8)'],
      'KeepAlive trigger type': ['Periodic (1)'],
      'Time interval': ['500'],
      'Link monitor mode': ['Enabled (1)'],
      'Link down threshold': ['3'],
      'Antenna count': ['2'],
      'Transmit power value': ['61', '61'],
      Session: ['0', '0'],
      'Inventory search mode': ['Dual target (2)', 'Dual target (2)'],
      'Fixed frequency mode': ['Channel list (2)', 'Channel list (2)'],
      Channel: [...'12341234'],
      N: ['1'],
      'Enable antenna ID': ['Yes'],
      'Enable channel index': ['Yes'],
      'Enable peak RSSI': ['Yes'],
      'Enable first seen timestamp': ['Yes'],
      'Enable tag seen count': ['Yes'],
      'RF phase angle mode': ['Enabled (1)'],
      'Peak RSSI mode': ['Enabled (1)'],
    };
    for (const [field, values] of Object.entries(expected)) expect(valuesOf(lines, field), field).toEqual(values);
    expect(lines.join('\n')).not.toMatch(/region|save settings/i);
  });

  test('of the plainer ROSpecs, and of the one message that the simulated reader never needs', async () => {
    const reader = await simulatedReader({ refuses: ['ImpinjInventorySearchMode'] });
    const heard = listenTo(reader);
    await until('reads', () => heard.reads[0]);
    const specs = reader.received()[0].filter((bytes) => bytes[1] === 20);
    const [release, ...plans] = dissect([encodeFrame({ ...RELEASE_REPORTS, id: 1 }), ...specs]);
    expect(typeOf(release)).toBe('Enable Events And Reports');
    expect(plans.map((lines) => valuesOf(lines, 'Impinj parameter subtype').length)).toEqual([4, 1, 0]);
  });

  test("of the simulated reader's side agrees with the client on the read", async () => {
    const reader = await simulatedReader();
    const said: Buffer[] = [];
    const between = await scriptedReader((near) => {
      const far = connect(reader.port, '127.0.0.1').on('error', () => near.destroy());
      near.pipe(far).pipe(near);
      far.on(
        'data',
        frameSplitter((frame) => said.push(encodeFrame(frame))),
      );
    });
    const heard = listenTo(between);
    const read = await until('a read', () => heard.reads[0]);
    await heard.stop();
    const messages = dissect(said.slice(0, said.findIndex((bytes) => bytes[1] === 61) + 1));
    const [report, table] = [messages.at(-1), valuesOf(messages[1], 'Frequency')];
    const number = (field: string) => Number(valuesOf(report, field).at(-1));
    expect(read).toMatchObject({
      epc: EPC,
      antenna: number('Antenna ID'),
      frequencyMhz: Number.parseInt(table[number('Channel index') - 1], 10) / 1000,
      phaseRad: expect.closeTo((number('Phase angle') / 2048) * Math.PI, 9),
      rssiDbm: number('RSSI') / 100,
    });
  });
});
