/** Position error and coverage in the real room, from no spot up to nine. */
import { realStudies, reportStudies } from './position/studies';
import { realSpots } from './position/surveys';

reportStudies(realStudies(await realSpots('nine.csv'), await realSpots('others.csv')));
