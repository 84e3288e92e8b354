import type { JSX } from 'preact';
import { layout } from '../../state/layout';
import { status } from '../../state/news';
import { AntennasStep } from './antennas/step';
import { AreasStep } from './areas/step';
import { CalibrationStep } from './calibration/step';
import { NamesStep } from './names/step';
import { PlanStep } from './plan/step';
import { ReaderStep } from './reader/step';

interface Step {
  /** In the address. */
  name: string;
  label: string;
  Page(): JSX.Element;
  isDone(): boolean;
}

export const STEPS: Step[] = [
  { name: 'reader', label: 'Reader', Page: ReaderStep, isDone: () => Boolean(status.value?.reads) },
  { name: 'plan', label: 'Floor plan', Page: PlanStep, isDone: () => layout().settings.room.boundsM !== undefined },
  {
    name: 'antennas',
    label: 'Antennas',
    Page: AntennasStep,
    isDone: () => layout().antennas.filter(({ placeM }) => placeM).length >= 3,
  },
  {
    name: 'areas',
    label: 'Zones',
    Page: AreasStep,
    isDone: () => layout().settings.zones.length + layout().settings.gates.length > 0,
  },
  {
    name: 'calibration',
    label: 'Calibration',
    Page: CalibrationStep,
    isDone: () => Boolean(status.value?.calibratedAntennas),
  },
  { name: 'names', label: 'Names', Page: NamesStep, isDone: () => layout().names.size > 0 },
];
