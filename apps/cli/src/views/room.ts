import type { PositionScore, RoomOutcome, StoredCalibration, StoredRoom } from '@tagrange/contract';
import { table } from '../output';
import { clockTime, counted, harmless, metres } from './words';

export function followsFromRoom({ models }: StoredCalibration): boolean {
  return models.some(({ name }) => name === 'room');
}

function sourceOf({ spots, stays }: Pick<RoomOutcome, 'spots' | 'stays'>): string {
  const unmeasured = `${counted(stays, 'stay')} of tags that nobody measured`;
  if (spots === 0) return unmeasured;
  return stays === 0 ? counted(spots, 'spot') : `${counted(spots, 'spot')} and ${unmeasured}`;
}

/** What a refit did about the room, as lines. A failure is left to the command's error. */
export function roomOutcomeLines(room: RoomOutcome | null): string[] {
  if (!room || room.outcome === 'failed') return [];
  const state = room.outcome === 'promoted' ? 'is in force.' : `is kept, but not in force. ${room.reason}`;
  return [`Room model ${room.roomId}, fitted to ${sourceOf(room)}, ${state}`, ...room.warnings].map(harmless);
}

/** The list, and under it the antennas of the model in force. */
export function roomsView(rooms: StoredRoom[]): string {
  const rows = rooms.map(({ id, fittedAt, spots, stays, inForce, promoted, reason }) => [
    id,
    clockTime(fittedAt),
    spots,
    stays,
    inForce ? 'in force' : promoted ? 'replaced' : `not put in force: ${reason}`,
  ]);
  const list = table(['Id', 'Fitted (UTC)', 'Spots', 'Unmeasured stays', 'State'], rows);
  const inForce = rooms.find((room) => room.inForce);
  if (!inForce) return list;
  const antennas = inForce.antennas.map((one) => [
    one.reader,
    one.antenna,
    one.scans,
    `${one.directionDeg}°${one.directionLearned ? ', learned' : ''}`,
    metres(one.slopeOffsetM),
    one.levelAt1mDb === null ? '-' : `${one.levelAt1mDb.toFixed(0)} dBm`,
  ]);
  const head = ['Reader', 'Antenna', 'Scans', 'Faces', 'Cable and reader add', 'Level at 1 m'];
  return [list, table(head, antennas), ...inForce.warnings.map(harmless)].join('\n\n');
}

export function positionScoreView(score: PositionScore): string {
  const { spots, unplaced, medianM, meanM, coverage95, medianRadiusM } = score;
  const covered = coverage95 === null ? '-' : `${Math.round(100 * coverage95)}%`;
  const figures = table(
    ['Spots', 'Median error', 'Mean error', 'Inside the 95% circle', 'Median radius'],
    [[spots, metres(medianM), metres(meanM), covered, metres(medianRadiusM)]],
  );
  if (unplaced === 0) return figures;
  return `${figures}\n\n${counted(unplaced, 'spot')} got no position, for want of two antennas that the other spots calibrate.`;
}
