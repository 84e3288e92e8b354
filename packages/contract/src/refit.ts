import { z } from 'zod';
import { calibrationReportSchema } from './calibration';
import { placeSchema } from './position';

/** One fit of one antenna. The retained topic has the one in force, with its `id` also as `calibrationId`. */
export const storedCalibrationSchema = calibrationReportSchema.extend({
  id: z.int(),
  reader: z.string(),
  antenna: z.int(),
  fittedAt: z.string(),
  inForce: z.boolean(),
  /** Whether its refit put it in force. */
  promoted: z.boolean(),
  /** Why it was not put in force. */
  reason: z.string().nullable(),
});
export type StoredCalibration = z.infer<typeof storedCalibrationSchema>;

export const refitOutcomeSchema = z.object({
  reader: z.string(),
  antenna: z.int(),
  /** `not-promoted` and `failed` leave the calibration in force as it was. */
  outcome: z.enum(['promoted', 'not-promoted', 'failed']),
  reason: z.string().nullable(),
  calibrationId: z.int().nullable(),
  scans: z.int(),
  /** The error on distances that were left out. */
  maeM: z.number().nullable(),
  warnings: z.array(z.string()),
});
export type RefitOutcome = z.infer<typeof refitOutcomeSchema>;

/** What a refit found for the room as a whole. */
export const roomReportSchema = z.object({
  /** How many spots it used. */
  spots: z.int(),
  /** How many stays of tags that nobody measured it used. */
  stays: z.int(),
  /** Anything but `enough` widens the regions, and comes with a warning. Null without `room.selfCalibrate`. */
  spread: z.enum(['enough', 'too-few', 'bunched']).nullable(),
  antennas: z.array(
    z.object({
      reader: z.string(),
      antenna: z.int(),
      /** How many spots and stays it heard. */
      scans: z.int(),
      /** Anticlockwise from the x axis. */
      directionDeg: z.number(),
      directionLearned: z.boolean(),
      /** How far away a tag at the antenna would seem: its cable and the reader. Null without phase. */
      slopeOffsetM: z.number().nullable(),
      /** The level of a typical tag, 1 m ahead. Null without RSSI. */
      levelAt1mDb: z.number().nullable(),
      /** Where the antenna seems to be, if that is not where the config says. */
      seemsAtM: placeSchema.nullable(),
      /** By how much the slope offset has jumped, as it does when a cable is changed. */
      cableChangeM: z.number().nullable(),
    }),
  ),
  /** Whole sentences, each with what to do. */
  warnings: z.array(z.string()),
});
export type RoomReport = z.infer<typeof roomReportSchema>;

export const storedRoomSchema = roomReportSchema.extend({
  id: z.int(),
  fittedAt: z.string(),
  inForce: z.boolean(),
  promoted: z.boolean(),
  /** Why it was not put in force. */
  reason: z.string().nullable(),
});
export type StoredRoom = z.infer<typeof storedRoomSchema>;

export const roomOutcomeSchema = refitOutcomeSchema.pick({ outcome: true, reason: true, warnings: true }).extend({
  roomId: z.int().nullable(),
  spots: z.int(),
  stays: z.int(),
});
export type RoomOutcome = z.infer<typeof roomOutcomeSchema>;

export const refitSchema = z.object({
  id: z.int(),
  trigger: z.enum(['schedule', 'command', 'http']),
  /** `failed` if any antenna, or the room, failed. */
  state: z.enum(['queued', 'running', 'done', 'failed']),
  requestedAt: z.string(),
  startedAt: z.string().nullable(),
  finishedAt: z.string().nullable(),
  error: z.string().nullable(),
  /** Empty if there was nothing to fit. */
  antennas: z.array(refitOutcomeSchema),
  /** Null without spots and without `room.selfCalibrate`. */
  room: roomOutcomeSchema.nullable(),
});
export type Refit = z.infer<typeof refitSchema>;
