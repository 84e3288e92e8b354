/** Coverage of a room's model in simulated rooms. `npm run bench -- position-simulated 6` runs six rooms. */
import { reportStudies, simulatedStudies } from './position/studies';
import { simulatedRoom } from './position/surveys';

const ROOMS = Number(process.argv[2] ?? 24);

console.log('All rooms are simulated.\n');
reportStudies(simulatedStudies(Array.from({ length: ROOMS }, (_, i) => simulatedRoom(i + 1))));
