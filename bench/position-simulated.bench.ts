/** Coverage of a room's model in simulated rooms. `npm run bench -- position-simulated 6` runs six rooms. */
import { simulatedRoom } from './position/simulated-rooms';
import { reportStudies, SIMULATED_STUDIES } from './position/studies';

const rooms = Array.from({ length: Number(process.argv[2] ?? 18) }, (_, i) => simulatedRoom(i + 1));

console.log('All rooms are simulated.\n');
reportStudies(Object.fromEntries(Object.entries(SIMULATED_STUDIES).map(([name, study]) => [name, rooms.map(study)])));
