/** Position error and coverage in simulated rooms whose antennas err as the real lab's did. */
import { labScans } from './accuracy/recordings';
import { holdOut, labErrorCases } from './position/lab-rooms';
import { report } from './position/report';
import type { Case } from './position/room';

const ROOMS = 2000;

const lab = holdOut(await labScans());
const cases = labErrorCases(lab, ROOMS, false);
const withAntennas = (count: number): Case[] => cases.map((one) => ({ ...one, heard: one.heard.slice(0, count) }));
report({
  'Four antennas': cases,
  'Four, one of them wrong': labErrorCases(lab, ROOMS, true),
  Three: withAntennas(3),
  'Two, along one wall': withAntennas(2),
});
