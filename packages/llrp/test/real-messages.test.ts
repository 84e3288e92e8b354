/** Messages that a real Speedway sent, each beside the decoding that EdgeX's LLRP service gave it. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dataDir, lacksRealData } from '../../../test/support/needs';
import { until } from '../../../test/support/until';
import { decodeAnswer } from '../src/messages/answer';
import { decodeCapabilities } from '../src/messages/capabilities';
import { decodeConfig } from '../src/messages/config';
import { decodeEvent } from '../src/messages/events';
import { decodeReport } from '../src/messages/reports';
import { parameter } from '../src/wire/encode';
import { encodeFrame, frameSplitter } from '../src/wire/frames';
import { listenTo, scriptedReader } from './support';

const folder = join(dataDir, 'llrp');
const bytesOf = (name: string) => readFileSync(join(folder, `${name}.bytes`));
const jsonOf = (name: string) => JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));
const answerOf = (name: string) => decodeAnswer({ type: 0, body: bytesOf(`${name}Response-000`) });

describe.skipIf(lacksRealData())('real messages', () => {
  const band = () => jsonOf('GetReaderCapabilitiesResponse-000').RegulatoryCapabilities.UHFBandCapabilities;

  test('the capabilities give the hop table in its order, and the power levels', () => {
    const [{ HopTableID, Frequencies }] = band().FrequencyInformation.FrequencyHopTables;
    expect(decodeCapabilities(answerOf('GetReaderCapabilities').parameters)).toEqual({
      ports: 4,
      isImpinj: true,
      firmware: jsonOf('GetReaderCapabilitiesResponse-000').GeneralDeviceCapabilities.FirmwareVersion,
      hops: true,
      tables: [{ id: HopTableID, channelsMhz: Frequencies.map((khz) => khz / 1000) }],
      powerLevels: band().TransmitPowerLevels.map((level) => ({
        index: level.Index,
        powerDbm: level.TransmitPowerValue / 100,
      })),
    });
  });

  test('the settings give the unplugged ports and the transmitters', () => {
    const { AntennaProperties, AntennaConfigurations, EventsAndReports } = jsonOf('GetReaderConfigResponse-000');
    expect(decodeConfig(answerOf('GetReaderConfig').parameters)).toEqual({
      unplugged: AntennaProperties.filter((port) => !port.AntennaConnected).map((port) => port.AntennaID),
      transmitters: new Map(
        AntennaConfigurations.map(({ AntennaID, RFTransmitter: { HopTableID, ChannelIndex, TransmitPowerIndex } }) => [
          AntennaID,
          { hopTableId: HopTableID, channelIndex: ChannelIndex, powerIndex: TransmitPowerIndex },
        ]),
      ),
      holdsReports: EventsAndReports,
    });
  });

  test('every report gives its reads', () => {
    const names = readdirSync(folder).flatMap((file) => /^(ROAccessReport.*)\.bytes$/.exec(file)?.[1] ?? []);
    expect(names).toHaveLength(9);
    for (const name of names) {
      const expected = jsonOf(name).TagReportData.map((tag) => ({
        epc: Buffer.from(tag.EPC96.EPC, 'base64').toString('hex').toUpperCase(),
        antenna: tag.AntennaID,
        rssiDbm: tag.PeakRSSI,
        timeUs: tag.FirstSeenUTC,
      }));
      expect(decodeReport(bytesOf(name))).toEqual(expected);
    }
  });

  test('plain answers are no refusals, and the event is a goodbye', () => {
    for (const name of ['CloseConnection', 'GetAccessSpecs', 'GetROSpecs'])
      expect(answerOf(name).refusal).toBeUndefined();
    expect(decodeEvent(bytesOf('ReaderEventNotification-000'))).toEqual({ connection: 'closing' });
  });

  test('a reader that answers with them is set up, and a damaged report costs only itself', async () => {
    const hex = (text: string) => Buffer.from(text, 'hex');
    const success = bytesOf('CloseConnectionResponse-000');
    const answers = {
      1: bytesOf('GetReaderCapabilitiesResponse-000'),
      2: bytesOf('GetReaderConfigResponse-000'),
      1023: Buffer.concat([hex('0000651a16'), success]),
    };
    const report = bytesOf('ROAccessReport-001');
    const onChannel17 = parameter(240, report.subarray(4), hex('870011'));
    const reader = await scriptedReader((socket) => {
      const send = (type: number, id: number, body: Buffer) => socket.write(encodeFrame({ type, id, body }));
      send(63, 0, parameter(246, parameter(256, hex('0000'))));
      // From an earlier client's ROSpec.
      send(61, 0, report);
      const split = frameSplitter(({ type, id }) => {
        send(type === 1023 ? type : type + 10, id, answers[type] ?? success);
        if (type === 24) for (const body of [report.subarray(0, -1), report, onChannel17]) send(61, 0, body);
      });
      socket.on('data', split);
    });
    const heard = listenTo(reader);
    await until('the reads', () => heard.reads.length >= 2 && heard.summaries[0]);
    const [{ Frequencies }] = band().FrequencyInformation.FrequencyHopTables;
    expect(heard.reads.map(({ frequencyMhz }) => frequencyMhz)).toEqual([null, Frequencies[16] / 1000]);
    expect([heard.losses, heard.faults]).toEqual([1, []]);
    expect([...heard.notices.keys()].sort()).toEqual(['no-channels', 'no-phase', 'reader-fault']);
  });
});
